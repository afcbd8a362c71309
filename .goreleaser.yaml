# Builds the release archives. docs/install.md says how to run it.
version: 2
project_name: portico

builds:
  - main: ./cmd/portico
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    # Nothing of the machine or the hour goes in, so one commit and one Go release always give the same bytes.
    flags: [-trimpath, -buildvcs=false]
    ldflags: ["-s -w -X main.release=v{{ .Version }} -X main.commit={{ .FullCommit }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    builds_info: &plain
      owner: root
      group: root
      mode: 0755
      mtime: "{{ .CommitDate }}"
    files:
      - src: README.md
        info: &text
          <<: *plain
          mode: 0644
      - { src: SPEC.md, info: *text }
      - { src: CONTRIBUTING.md, info: *text }
      - { src: docs, info: *text } # with third-party-notices.md
      - { src: examples, info: *text }

checksum:
  name_template: checksums.txt

changelog:
  use: git
