package fetch

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/etmap/etmap/internal/lang"
)

// tokens signs the addresses of Planetary Computer's files, with one token for each container.
type tokens struct {
	*client
	address string
	anyHost bool // the user gave the address, so the files may be elsewhere too

	mutex sync.Mutex
	held  map[string]token
}

type token struct {
	Expiry time.Time `json:"msft:expiry"`
	Query  string    `json:"token"`
}

// sign adds a token to href. refused, if not "", is a signed address that has just failed.
func (t *tokens) sign(ctx context.Context, href, refused string) (string, error) {
	u, err := url.Parse(href)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" {
		return "", lang.Errorf("%q is not a web address", withoutQuery(href))
	}
	account, isAzure := strings.CutSuffix(u.Hostname(), ".blob.core.windows.net")
	if t == nil || !isAzure && !t.anyHost || u.Query().Has("sig") {
		return href, nil
	}
	parts := append(strings.Split(strings.TrimPrefix(u.Path, "/"), "/"), "")
	container := account + "/" + url.PathEscape(parts[0])
	if !isAzure {
		container = url.PathEscape(parts[0]) + "/" + url.PathEscape(parts[1])
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	current, ok := t.held[container]
	if !ok || time.Until(current.Expiry) < time.Minute || strings.HasSuffix(refused, current.Query) {
		data, err := t.document(ctx, t.address+"/"+container, nil)
		if err != nil {
			return "", err
		}
		current = (token{})
		if json.Unmarshal(data, &current) != nil || current.Query == "" {
			return "", lang.Errorf("%s sent no token", t.address)
		}
		t.held[container] = current
	}
	if u.RawQuery != "" {
		return href + "&" + current.Query, nil
	}
	return href + "?" + current.Query, nil
}

// with calls do on the signed address, and again with a new token if that is refused.
func (t *tokens) with(ctx context.Context, href string, do func(signed string) error) error {
	for attempt, refused := 0, ""; ; attempt++ {
		signed, err := t.sign(ctx, href, refused)
		if err != nil {
			return err
		}
		err = do(signed)
		if signed == href || attempt == 3 || !hasStatus(err, http.StatusUnauthorized, http.StatusForbidden) {
			return err
		}
		refused = signed
	}
}
