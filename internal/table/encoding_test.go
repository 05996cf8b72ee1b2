package table

import "testing"

func TestDecodeGuessesWesternText(t *testing.T) {
	for data, want := range map[string]string{
		"Estaci\xf3n Ca\xf1\xf3n":    "Estación Cañón", // Windows-1252
		"Estaci\xa2n Ca\xa4\xa2n":    "Estación Cañón", // CP850
		"Estaci\x97n Ca\x96\x97n":    "Estación Cañón", // Macintosh
		"Estaci\xf3n Cañón":          "Estación Cañón", // UTF-8 with a stray byte
		"Concei\xe7\xe3o do \xc1gua": "Conceição do Água",
	} {
		if got, _, err := Decode([]byte(data), ""); got != want {
			t.Errorf("%q gives %q, %v", data, got, err)
		}
	}
}
