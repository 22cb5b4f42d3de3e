name: Build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: sudo apt-get update && sudo apt-get install -y ffmpeg
      - run: bash .ci/run

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - name: Fetch Electron
        run: npx install-electron
      - uses: actions/cache@v4
        with:
          path: out/home/models
          key: models-${{ hashFiles('models/catalogue.ts') }}
      - name: Fetch CLIP
        run: npm run -s cli -- models install clip
        env: { REELSEEK_HOME: out/home }
      - name: Let Chromium's sandbox start
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Test with the real Electron and the real CLIP
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npm test -- test/electron/real test/embedding/models test/index
        env:
          REELSEEK_TEST_CLIP: out/home/models/clip
          REELSEEK_TEST_REQUIRE_REAL: '1'

      - name: Take the signing certificate
        if: startsWith(github.ref, 'refs/tags/') && runner.os != 'Linux'
        env:
          CERTIFICATE: ${{ runner.os == 'macOS' && secrets.APPLE_CERTIFICATE || runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
          IDENTITY: ${{ secrets.APPLE_SIGNING_IDENTITY }}
        run: |
          [ -n "$CERTIFICATE" ] || exit 0
          echo "$CERTIFICATE" | base64 --decode > "$RUNNER_TEMP/certificate.p12"
          if [ "$RUNNER_OS" = Windows ]; then
            echo "WIN_CSC_LINK=$RUNNER_TEMP/certificate.p12" >> "$GITHUB_ENV"
          else
            security create-keychain -p '' build.keychain
            security list-keychains -d user -s build.keychain
            security unlock-keychain -p '' build.keychain
            security import "$RUNNER_TEMP/certificate.p12" -k build.keychain -P "$PASSWORD" -T /usr/bin/codesign
            security set-key-partition-list -S apple-tool:,apple: -s -k '' build.keychain
            echo "APPLE_SIGNING_IDENTITY=$IDENTITY" >> "$GITHUB_ENV"
          fi
      - run: npm run installers
        env:
          REELSEEK_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
          REELSEEK_MAINTAINER: ${{ github.repository_owner }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          WIN_CSC_KEY_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
      - uses: actions/upload-artifact@v4
        with:
          name: reelseek-${{ runner.os }}
          path: |
            out/installers/*.AppImage
            out/installers/*.deb
            out/installers/*.dmg
            out/installers/*.exe
