package connection

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-kibana/internal/text/textfile"
)

func (s sources) tlsConfig() (*tls.Config, error) {
	insecure, err := s.flag("insecure", s.code.Insecure, "KIBANA_INSECURE", false)
	if err != nil {
		return nil, err
	}
	cfg := &tls.Config{MinVersion: tls.VersionTLS12, InsecureSkipVerify: insecure}
	cfg.ServerName, err = s.serverName()
	if err != nil {
		return nil, err
	}
	cfg.RootCAs, err = rootCAs(s.text("ca_cert", s.code.CACert, "KIBANA_CA_CERT"))
	if err != nil {
		return nil, err
	}
	cfg.Certificates, err = s.clientCertificates(
		s.text("client_cert", s.code.ClientCert, "KIBANA_CLIENT_CERT"),
		s.text("client_key", s.code.ClientKey, "KIBANA_CLIENT_KEY"))
	return cfg, err
}

// serverName takes the host from a URL or a host and port too, since one may be pasted.
func (s sources) serverName() (string, error) {
	given := s.text("tls_server_name", s.code.TLSServerName, "KIBANA_TLS_SERVER_NAME")
	if given.value == "" || net.ParseIP(given.value) != nil {
		return given.value, nil
	}
	text := given.value
	if !strings.Contains(text, "/") {
		text = "//" + text
	}
	address, err := url.Parse(text)
	if err != nil || address.Hostname() == "" {
		return "", given.invalid("it is not a host's name, such as kibana.example.com")
	}
	return address.Hostname(), nil
}

// rootCAs adds to the system's pool. It is nil, which means that pool, if there is nothing to add.
func rootCAs(ca setting) (*x509.CertPool, error) {
	if ca.value == "" {
		return nil, nil
	}
	text, err := readPEM(ca)
	if err != nil {
		return nil, err
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	// A system's bundle can hold a certificate that Go cannot parse, which is left out. Broken PEM is another matter: the
	// file is damaged, and AppendCertsFromPEM would pass over that without a word.
	var (
		whole, added int
		parseErr     error
	)
	for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
		certificate, err := x509.ParseCertificate(block.Bytes)
		if err == nil {
			pool.AddCert(certificate)
			added++
		}
		if strings.HasPrefix(block.Type, "CERTIFICATE") {
			whole, parseErr = whole+1, cmp.Or(parseErr, err)
		}
	}
	switch {
	case added == 0 && parseErr != nil:
		return nil, ca.invalid("none of its certificates can be parsed (%s)", parseErr)
	case added == 0 || whole < strings.Count(string(text), "-----BEGIN CERTIFICATE"):
		return nil, ca.invalid("it is not one or more whole PEM certificates")
	}
	return pool, nil
}

func (s sources) clientCertificates(certificate, key setting) ([]tls.Certificate, error) {
	switch {
	case certificate.value == "" && key.value == "":
		return nil, nil
	case key.value == "":
		return nil, certificate.invalid("there is no %s to go with it", s.waysToSet("client_key"))
	case certificate.value == "":
		return nil, key.invalid("there is no %s to go with it", s.waysToSet("client_cert"))
	}
	certificatePEM, err := readPEM(certificate)
	if err != nil {
		return nil, err
	}
	keyPEM, err := readPEM(key)
	if err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair(certificatePEM, keyPEM)
	if err != nil {
		return nil, certificate.invalid("it and %s are not a PEM certificate and its unencrypted key (%s)", key.origin, err)
	}
	return []tls.Certificate{pair}, nil
}

// pemLineBreak matches a line break with the indentation of a heredoc, or as CI variables often spell one.
var pemLineBreak = regexp.MustCompile(`(\r?\n|\\n)[ \t]*`)

// readPEM takes PEM text, or the path of a file that holds it.
func readPEM(source setting) ([]byte, error) {
	text := source.value
	if !strings.Contains(text, "-----BEGIN") {
		path := source.value
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
			path = filepath.Join(home, path[len("~/"):])
		}
		var err error
		text, err = textfile.Read(path)
		if err != nil {
			// The path is not shown: it may be a key that has lost its first line.
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			return nil, source.invalid("it is neither PEM text nor the path of a readable file (%s)", err)
		}
	}
	return []byte(pemLineBreak.ReplaceAllString(text, "\n")), nil
}
