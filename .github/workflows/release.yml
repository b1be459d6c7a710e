# Needs the secrets NPM_TOKEN and CARGO_REGISTRY_TOKEN. Nothing is published until all is built.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      matrix:
        # A test holds this list to js/src/platforms.ts. A glibc build needs a glibc as new as its
        # runner's, hence the older Ubuntu.
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-22.04 }
          - { target: x86_64-unknown-linux-musl, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-22.04-arm }
          - { target: aarch64-unknown-linux-musl, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15 }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
          - { target: aarch64-pc-windows-msvc, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      CARGO_PROFILE_RELEASE_STRIP: symbols
      # Spares Windows users the Visual C++ redistributable.
      RUSTFLAGS: ${{ contains(matrix.target, 'windows') && '-C target-feature=+crt-static' || '' }}
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: rustup toolchain install stable --profile minimal --target "$TARGET" --no-self-update
      # The parser for JavaScript is written in C.
      - if: contains(matrix.target, 'musl')
        run: sudo apt-get install -y musl-tools && echo CC=musl-gcc >> "$GITHUB_ENV"
      - run: cargo +stable build --locked --release --target "$TARGET"
      # Training runs the binary, so it is for the targets that are their runner's own.
      - name: Build it again with a profile
        if: endsWith(matrix.target, 'linux-gnu') || matrix.target == 'aarch64-apple-darwin'
        env: { RUSTUP_TOOLCHAIN: stable }
        run: rustup component add llvm-tools && optimised=$(benches/pgo) && cp "$optimised" "target/$TARGET/release/"
      - name: Build the addon
        run: |
          # A library for musl cannot be linked statically, as the binary is.
          case $TARGET in *musl)
            export RUSTFLAGS="-C target-feature=-crt-static -C linker=musl-gcc" ;;
          esac
          cargo +stable build --locked --release --target "$TARGET" --package treecheck-addon
      - uses: actions/upload-artifact@v4
        with:
          name: addon-${{ matrix.target }}
          path: |
            target/${{ matrix.target }}/release/*treecheck_addon.so
            target/${{ matrix.target }}/release/*treecheck_addon.dylib
            target/${{ matrix.target }}/release/*treecheck_addon.dll
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.target }}
          path: target/${{ matrix.target }}/release/treecheck${{ contains(matrix.target, 'windows') && '.exe' || '' }}
          if-no-files-found: error

  package:
    needs: [test, build]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          pattern: binary-*
          path: target/binaries
      - uses: actions/download-artifact@v4
        with:
          pattern: addon-*
          path: target/addons
      - name: Check the tag, and write the man pages
        run: |
          chmod +x target/binaries/*/treecheck*
          treecheck=target/binaries/binary-x86_64-unknown-linux-gnu/treecheck
          diff <("$treecheck" --version) <(echo "treecheck ${GITHUB_REF_NAME#v}")
          mkdir -p target/man
          "$treecheck" man target/man
      - name: Make the archives
        working-directory: target
        run: |
          mkdir -p dist/archives
          for folder in binaries/*; do
            name=treecheck-$GITHUB_REF_NAME-${folder#*/binary-}
            mkdir "$name"
            cp -r "$folder"/* ../LICENSE man "$name"
            case $name in
              *windows*) zip -qr "dist/archives/$name.zip" "$name" ;;
              *) tar -czf "dist/archives/$name.tar.gz" "$name" ;;
            esac
          done
          cd dist/archives
          sha256sum treecheck-* > SHA256SUMS
      - run: npm --prefix js ci
      - name: Make the npm tarballs
        run: |
          builds=()
          for folder in target/binaries/*; do
            binary=("$folder"/*)
            cp "target/addons/addon-${folder#*/binary-}"/* "$folder"
            builds+=("${folder#*/binary-}=${binary[0]}")
          done
          npm --prefix js run pack -- --out target/dist/npm "${builds[@]}"
      - run: cargo +stable package --locked
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: target/dist

  github:
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - run: gh release create "$GITHUB_REF_NAME" archives/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}

  npm:
    needs: package
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - name: Publish the platform packages, then the one that depends on them
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NODE_AUTH_TOKEN"
          version=${GITHUB_REF_NAME#v}
          for tarball in ./npm/treecheck-*-"$version".tgz "./npm/treecheck-$version.tgz"; do
            name=$(tar -xOf "$tarball" package/package.json | jq -r .name)
            # A job that is run again skips what it has published.
            if [ "$(npm view "$name@$version" version 2>/dev/null)" != "$version" ]; then
              npm publish "$tarball" --access public
            fi
          done
        env:
          NODE_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}

  crate:
    needs: package
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: cargo +stable publish --locked
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
