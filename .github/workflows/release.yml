# Needs the secrets NPM_TOKEN and CARGO_REGISTRY_TOKEN. Nothing is published until all is built and tested.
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
  # This also makes the npm tarball, with `pack --all`.
  test:
    uses: ./.github/workflows/ci.yml

  archives:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: pip install cargo-zigbuild ziglang
      - name: Check the tag, and write the man pages
        run: |
          diff <(cargo run --locked --quiet -- --version) <(echo "treecheck ${GITHUB_REF_NAME#v}")
          cargo run --locked --quiet -- man target/man
          cargo package --locked
      - name: Build the command alone, for those who have no Node
        run: |
          mkdir -p target/archives
          for target in $(grep -oP '(?<=target: ")[\w-]+' js/src/platforms.ts); do
            rustup target add "$target"
            CARGO_PROFILE_RELEASE_STRIP=symbols js/pack/cross "$target" --locked --release
            name=treecheck-$GITHUB_REF_NAME-$target
            mkdir "target/$name"
            cp -r LICENSE js/NOTICE target/man "target/$name"
            case $target in
              *windows*) cp "target/$target/release/treecheck.exe" "target/$name" && (cd target && zip -qr "archives/$name.zip" "$name") ;;
              *) cp "target/$target/release/treecheck" "target/$name" && tar -C target -czf "target/archives/$name.tar.gz" "$name" ;;
            esac
          done
          cd target/archives
          sha256sum treecheck-* > SHA256SUMS
      - uses: actions/upload-artifact@v4
        with: { name: archives, path: target/archives }

  github:
    needs: [test, archives]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" ./* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}

  npm:
    needs: [test, archives]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NODE_AUTH_TOKEN"
          npm publish ./treecheck-*.tgz --access public
        env:
          NODE_AUTH_TOKEN: ${{ secrets.NPM_TOKEN }}

  crate:
    needs: [test, archives]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - run: cargo publish --locked
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
