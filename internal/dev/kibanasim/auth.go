package kibanasim

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
)

// The built-in superuser's credentials.
const (
	Username = "elastic"
	Password = "changeme"
)

// User is an account and its credentials. Those left empty do not work.
type User struct {
	Name, Password   string
	APIKeyID, APIKey string
	BearerToken      string
	// Cluster holds Elasticsearch cluster privileges, such as manage_security, read_security and monitor.
	Cluster []string
	// KibanaAdmin is the base privilege all on every space. Without it the user has no Kibana privilege.
	KibanaAdmin bool
}

var superuser = User{Name: Username, Password: Password, Cluster: []string{"all"}, KibanaAdmin: true}

// AddUser adds an account, or replaces the one of that name.
func (s *Server) AddUser(user User) {
	user.Cluster = slices.Clone(user.Cluster)
	s.users.mu.Lock()
	defer s.users.mu.Unlock()
	s.users.users = append(slices.DeleteFunc(s.users.users, func(u User) bool { return u.Name == user.Name }), user)
}

type userDirectory struct {
	mu    sync.RWMutex
	users []User
}

// caller is who made a request. Its zero value is somebody who could not log in.
type caller struct {
	User
	loggedIn bool
	byAPIKey bool
}

func (d *userDirectory) authenticate(r *http.Request, anonymous bool) (caller, *reply) {
	scheme, credential, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	decoded, err := base64.StdEncoding.DecodeString(credential)
	id, secret, _ := strings.Cut(string(decoded), ":")
	hasSecret := err == nil && secret != ""

	scheme = strings.ToLower(scheme)
	switch {
	case scheme == "" && anonymous:
		return caller{User: superuser, loggedIn: true}, nil
	case scheme == "basic":
		return d.find(func(u User) bool { return hasSecret && u.Name == id && u.Password == secret },
			"unable to authenticate user ["+id+"] for REST request [/_security/_authenticate]")
	case scheme == "apikey":
		found, refusal := d.find(func(u User) bool { return hasSecret && u.APIKeyID == id && u.APIKey == secret }, badToken)
		found.byAPIKey = true
		return found, refusal
	case scheme == "bearer":
		return d.find(func(u User) bool { return credential != "" && u.BearerToken == credential }, badToken)
	}
	return caller{}, plainFailure(http.StatusUnauthorized)
}

const badToken = "unable to authenticate with provided credentials and anonymous access is not allowed for this request"

func (d *userDirectory) find(match func(User) bool, reason string) (caller, *reply) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	if i := slices.IndexFunc(d.users, match); i >= 0 {
		return caller{User: d.users[i], loggedIn: true}, nil
	}
	return caller{}, esFailure(http.StatusUnauthorized, "security_exception", reason)
}

func (c caller) holdsAny(privileges ...string) bool {
	return slices.ContainsFunc(c.Cluster, func(held string) bool { return slices.Contains(privileges, held) })
}

// authorise refuses an Elasticsearch role action (get, put or delete) that the caller may not take.
func (c caller) authorise(action string) *reply {
	granting := []string{"manage_security", "all"}
	if action == "get" {
		granting = []string{"read_security", "manage_security", "all"}
	}
	if c.holdsAny(granting...) {
		return nil
	}
	subject := fmt.Sprintf("user [%s] with effective roles [%s_role]", c.Name, c.Name)
	if c.byAPIKey {
		subject = fmt.Sprintf("API key id [%s] of user [%s]", c.APIKeyID, c.Name)
	}
	return esFailure(http.StatusForbidden, "security_exception", fmt.Sprintf(
		"action [cluster:admin/xpack/security/role/%s] is unauthorized for %s, this action is granted by the cluster privileges [%s]",
		action, subject, strings.Join(granting, ",")))
}
