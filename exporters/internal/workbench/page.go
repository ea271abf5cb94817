package workbench

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"strings"

	"benchgen/exporters/internal/report"
)

var (
	//go:embed page/page.html
	markup string
	//go:embed page/page.css
	style string
	//go:embed page/connection.js
	connectionScript string
	//go:embed page/table.js
	tableScript string
	//go:embed page/fields.js
	fieldsScript string
	//go:embed page/page.js
	pageScript string

	script = report.Script + connectionScript + tableScript + fieldsScript + pageScript
)

// page holds nothing of the user's: its script asks for that, and enters it as text.
func page() string {
	return strings.NewReplacer("/*style*/", report.Style+style, "/*script*/", script).Replace(markup)
}

// policy has the browser refuse any other script, any other server, and any frame around the page.
func policy() string {
	digest := sha256.Sum256([]byte(script))
	return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
		"script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}
