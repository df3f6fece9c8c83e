package kibana

import (
	"context"
	"encoding/json"
	"errors"
	"iter"
	"net/http"

	"github.com/hashicorp/go-version"
)

const (
	privilegesPath = "/api/security/privileges"
	statusPath     = "/api/status"
)

// Privileges maps each feature id to its privilege ids. It includes deprecated features.
type Privileges map[string][]string

// Feature is what /api/features says of a feature's privileges. That route leaves deprecated features out.
type Feature struct {
	ID          string                      `json:"id"`
	Hidden      bool                        `json:"hidden"`
	Privileges  map[string]FeaturePrivilege `json:"privileges"`
	SubFeatures []struct {
		RequireAllSpaces bool `json:"requireAllSpaces"`
		PrivilegeGroups  []struct {
			Privileges []FeaturePrivilege `json:"privileges"`
		} `json:"privilegeGroups"`
	} `json:"subFeatures"`
}

// FeaturePrivilege says whether, and where, a privilege can be granted.
type FeaturePrivilege struct {
	ID               string `json:"id"`
	Disabled         bool   `json:"disabled"`
	RequireAllSpaces bool   `json:"requireAllSpaces"`
}

// Privilege finds a primary or sub-feature privilege. For one that the feature does not list, it gives the zero value.
func (f Feature) Privilege(id string) FeaturePrivilege {
	for privilege := range f.SubPrivileges() {
		if privilege.ID == id {
			return privilege
		}
	}
	return f.Privileges[id]
}

// SubPrivileges are the privileges of the sub-features, under any license.
func (f Feature) SubPrivileges() iter.Seq[FeaturePrivilege] {
	return func(yield func(FeaturePrivilege) bool) {
		for _, subFeature := range f.SubFeatures {
			for _, group := range subFeature.PrivilegeGroups {
				for _, privilege := range group.Privileges {
					privilege.RequireAllSpaces = privilege.RequireAllSpaces || subFeature.RequireAllSpaces
					if !yield(privilege) {
						return
					}
				}
			}
		}
	}
}

// Release is the kind of Kibana that is answering.
type Release struct {
	// Version has no pre-release part, so that a snapshot counts as its release.
	Version    *version.Version
	Serverless bool
}

// Predates reports a server from before a release such as "8.15". Serverless has every release's API.
func (r Release) Predates(release string) bool {
	return !r.Serverless && r.Version.LessThan(version.Must(version.NewVersion(release)))
}

// GetPrivileges reads the features and privileges that the license allows. Any user may.
func (c *Client) GetPrivileges(ctx context.Context) (Privileges, error) {
	return fetch(ctx, c, call{method: http.MethodGet, path: privilegesPath, effort: optional}, decodePrivileges)
}

// RequirePrivileges is GetPrivileges for a caller that cannot do without them, and so has the whole retry budget.
func (c *Client) RequirePrivileges(ctx context.Context) (Privileges, error) {
	return fetch(ctx, c, call{method: http.MethodGet, path: privilegesPath}, decodePrivileges)
}

// GetUnlicensedPrivileges is GetPrivileges with the sub-feature privileges that a license below Gold leaves out. One
// that has a minimum license of its own is still missing.
func (c *Client) GetUnlicensedPrivileges(ctx context.Context) (Privileges, error) {
	return fetch(ctx, c, call{method: http.MethodGet, path: privilegesPath + "?respectLicenseLevel=false", effort: optional}, decodePrivileges)
}

// GetFeatures reads the features' definitions, by id, whatever the license. It needs base all in every space.
func (c *Client) GetFeatures(ctx context.Context) (map[string]Feature, error) {
	// Without the parameter Kibana filters its own registry, and those privileges stay lost until it restarts.
	return fetch(ctx, c, call{method: http.MethodGet, path: "/api/features?ignoreValidLicenses=true", effort: optional}, decodeFeatures)
}

// GetRelease reads the server's version, which Kibana hides from some users.
func (c *Client) GetRelease(ctx context.Context) (Release, error) {
	return fetch(ctx, c, call{method: http.MethodGet, path: statusPath, effort: optional}, decodeRelease)
}

func decodePrivileges(body []byte) (Privileges, error) {
	var got struct {
		Features Privileges `json:"features"`
	}
	if err := json.Unmarshal(body, &got); err != nil || len(got.Features) == 0 {
		return nil, errors.Join(errors.New("the reply lists no features"), err)
	}
	return got.Features, nil
}

func decodeFeatures(body []byte) (map[string]Feature, error) {
	var got []Feature
	if err := json.Unmarshal(body, &got); err != nil {
		return nil, err
	}
	features := make(map[string]Feature, len(got))
	for _, feature := range got {
		features[feature.ID] = feature
	}
	return features, nil
}

func decodeRelease(body []byte) (Release, error) {
	var got struct {
		Version struct {
			Number string `json:"number"`
			Flavor string `json:"build_flavor"`
		} `json:"version"`
	}
	if err := json.Unmarshal(body, &got); err != nil {
		return Release{}, err
	}
	number, err := version.NewVersion(got.Version.Number)
	if err != nil {
		return Release{}, errors.New("the reply gives no version")
	}
	return Release{Version: number.Core(), Serverless: got.Version.Flavor == "serverless"}, nil
}
