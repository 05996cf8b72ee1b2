package station

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/etmap/etmap/internal/table"
)

func words(pattern string) *regexp.Regexp  { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }
func entire(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// The roles of the columns that say when and where, and not what.
const (
	dateKey       = "date"
	timeKey       = "time"
	yearKey       = "year"
	monthKey      = "month"
	dayKey        = "day"
	dayOfYearKey  = "doy"
	minuteKey     = "minute"
	stationKey    = "station"
	aliasKey      = "alias"
	latitudeKey   = "lat"
	longitudeKey  = "lon"
	elevationKey  = "elevation"
	windHeightKey = "wind_height"
	parameterKey  = "parameter"
	valueKey      = "value"
	unitKey       = "unit"
)

var keyLabels = []struct {
	key   string
	label *regexp.Regexp
}{
	{dateKey, entire(`(date|fecha|datetime|fechahora|timestamp|time stamp|periodo|period|ano mes|year month|yyyy ?mm ?dd|dd mm (yyyy|aaaa))( .*)?|(local|obs|observation) (date|time)`)},
	{timeKey, entire(`(time|hora|hour|hrmn|hhmm|hh)( (local|utc|lst|gmt|hh|h)\b.*)?`)},
	{yearKey, entire(`(years?|yr|yyyy|yy|anos?|anios?|anho|a o)( mes)?`)},
	{monthKey, entire(`months?|mes|meses|mo|mon|mm`)},
	{dayKey, entire(`(days?|dias?|dy|dd|d a)( mes)?`)},
	{dayOfYearKey, entire(`doy|jday|julian( day)?|dia juliano|day of (the )?year|dia del ano`)},
	{minuteKey, entire(`minutes?|minutos?`)},
	{stationKey, entire(`station|estacion|site|sitio|zone|zona|(station|estacion) ?(id|code|codigo)|(codigo|cod|id) ?(de )?(estacion|station)`)},
	{aliasKey, entire(`name|nombre|nombre ?(de )?(la )?estacion|station ?name|codigo|code|id`)},
	{latitudeKey, entire(`(lat|latitud|latitude)\d?( .*)?`)},
	{longitudeKey, entire(`(lon|long|longitud|longitude)\d?( .*)?`)},
	{elevationKey, entire(`(alt|altitud|altitude|altura|elev|elevation|elevacion|cota|z)( (m|msnm|m s n m|masl))?`)},
	{windHeightKey, entire(`wind height( m)?`)},
	{parameterKey, entire(`parameters?|parametros?|variables?|elementos?|element`)},
	{valueKey, entire(`value|valor`)},
	{unitKey, entire(`units?|unidad(es)?|und`)},
}

// keyOf is the role of a header, or "".
func keyOf(header string) string {
	if len(header) > 60 || strings.HasSuffix(header, ":") || strings.HasPrefix(header, "(") {
		return ""
	}
	folded := table.Fold(header)
	for _, k := range keyLabels {
		if k.label.MatchString(folded) {
			return k.key
		}
	}
	return ""
}

var (
	// runTogether finds where compact headers such as tmax, RHmin or AirTC part.
	runTogether = regexp.MustCompile(`\b(t|ta|temp|temperatura|temperature|rh|hr|hum|humedad|air)(max|min|me[ad]|avg|prom|temp|tc)`)
	highest     = words(`max\w*|hi|high|highest|mx`)
	lowest      = words(`min\w*|low|lowest|mn`)
	qualifier   = words(`max\w*|min\w*|med|medi[ao]|mean|avg|prom\w*`)

	// otherQuantity marks headers that share words with a standard column but are something else.
	otherQuantity = words(`dir|direc\w+|gust|rafagas?|rachas?|chill|index|indice|thw|thsw|heat|cool|soil|suelo|skin|surface temp\w*|` +
		`agua|water temp\w*|bulbo humedo|wet|rate|intensidad|in (temp|hum|dew)|inside|indoor|interior|2nd|3rd|samp|wind tx|energy|uv|batt\w*|panel|` +
		`std|sd|dni|direct|diffuse|difusa|clear sky|top of|extraterrest\w+|longwave|onda larga|net|neta|reflec\w+|upward|par|piche|specific|especifica|` +
		`range|rango|amplitud|oscilacion|deficit|saturation|saturacion|eto|etr|etp|evapotransp\w+|effective|efectiva|flag|qc|filled|sea level|` +
		`days|dias|minus|absoluta|hargreaves|fao56`)

	variableLabels = []struct {
		name  string
		label *regexp.Regexp
	}{
		{TDew, words(`dew\w*|rocio|tdew|td|t2mdew`)},
		{Vapour, words(`ea|vapou?r|vp|tv`)},
		{Pressure, words(`pres|press|pressure|presion\w*|bar|baro\w*|bp|ps|patm`)},
		{Pan, words(`pan|epan|tanque|tina|evap|evaporation|evaporacion\w*|evapo|ev`)},
		{Sunshine, words(`sunshine|sun|horas? ?(de |del )?sol|heliofania\w*|insolacion|brillo|hsol|hs|hds`)},
		{Solar, words(`rs|srad|rad|radiation|radiacion\w*|irradianc\w+|solar|shortwave|kdn|sw ?(in|dwn|down)|ghi|slr\w*`)},
		{Wind, words(`wind\w*|viento|wndsp|wspd|ws|ws\d+m|vv|vel|velocidad\w*|u2|u10|uz`)},
		{RH, words(`rh|rh2m|hr|hum|humidity|humedad\w*|relhum`)},
		{Rain, words(`rain\w*|precip\w*|lluvias?|pp|ppt|prcp|prec|prectot\w*|pcp|pt`)},
		{TMax, entire(`tx`)},
		{TMin, entire(`tn`)},
		{TMean, words(`t|ta|tc|tm|tair|t2m|temp|temperatur\w+`)},
	}

	heightInLabel = regexp.MustCompile(`(?:^| |ws|u)(\d\d?)(?: ?m(?:eters?|etros?)?\b(?: |$)|$)`)
)

// variableOf is the standard column that a header or title describes, or "".
func variableOf(label string) string {
	if IsStandard(label) {
		return label
	}
	folded := runTogether.ReplaceAllString(table.Fold(withoutUnit(label)), "$1 $2")
	if otherQuantity.MatchString(folded) {
		return ""
	}
	for _, v := range variableLabels {
		if !v.label.MatchString(folded) {
			continue
		}
		high, low := highest.MatchString(folded), lowest.MatchString(folded)
		if !high && !low {
			return v.name
		}
		if high && low {
			return ""
		}
		extremes := map[string][2]string{TMean: {TMin, TMax}, RH: {RHMin, RHMax}}[v.name]
		if high {
			return extremes[1]
		}
		return extremes[0]
	}
	return ""
}

// windHeightOf is the height that a wind header states, or 0.
func windHeightOf(label string) float64 {
	m := heightInLabel.FindStringSubmatch(table.Fold(label))
	if m == nil || !strings.Contains(m[0], "m") && !strings.HasPrefix(m[0], "u") {
		return 0
	}
	height, _ := strconv.ParseFloat(m[1], 64)
	return height
}

// agriMet gives the meaning of the Bureau of Reclamation's two-letter codes.
var agriMet = map[string]string{
	"MN": "tmin (°F)", "MX": "tmax (°F)", "MM": "tmean (°F)", "OB": "tmean (°F)", "YM": "tdew (°F)", "TP": "tdew (°F)",
	"TA": "rh (%)", "TU": "rh (%)", "UA": "wind (mph)", "WS": "wind (mph)", "SR": "rs (langleys)", "SI": "rs (langleys)", "PP": "rain (inches)",
}

// usesAgriMet needs three codes that nobody else uses.
func usesAgriMet(headers []string) bool {
	distinctive := 0
	for _, header := range headers {
		if len(header) == 2 && strings.Contains("MN MX OB YM TP UA SI", strings.ToUpper(header)) {
			distinctive++
		}
	}
	return distinctive >= 3
}
