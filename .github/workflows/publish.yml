name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - name: Check that the tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"

  ci:
    uses: ./.github/workflows/ci.yml

  executable:
    strategy:
      fail-fast: false
      matrix:
        # The compiler cannot build for another system.
        include:
          - { os: ubuntu-latest, name: linux-x64 }
          - { os: macos-latest, name: macos-arm64 }
          - { os: windows-latest, name: windows-x64 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - name: Build and test
        run: deno task executable
      - name: Pack it with its licence notices
        env:
          NAME: ppm-${{ matrix.name }}
        run: |
          cd dist
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "$NAME.zip" ppm.exe LICENSES.txt
          else
            tar -czf "$NAME.tar.gz" ppm LICENSES.txt
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ppm-${{ matrix.name }}
          path: dist/ppm-*
          if-no-files-found: error

  release:
    needs: [version, ci, executable]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum ppm-* > SHA256SUMS
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" ppm-* SHA256SUMS --verify-tag --generate-notes

  # Last, because a version on JSR can never be replaced.
  jsr:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # JSR trusts the linked repository's identity, so there is no token to store.
      id-token: write
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      # `ppm view --browser` needs the built page.
      - run: deno task viewer && deno publish
