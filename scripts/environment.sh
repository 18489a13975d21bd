# Sourced by the other scripts: sets $root and $venv, and offers install_extras.
root=$(cd "$(dirname "$0")/.." && pwd)
venv=${LFAS_VENV:-$root/.venv}

# Install the checkout with these extras into its own environment, unless that is up to date.
install_extras() {
    stamp="$venv/.installed-$1"
    if [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$root $(cksum <"$root/pyproject.toml")" ]; then
        return
    fi
    echo "Setting up $venv ..." >&2
    [ -x "$venv/bin/pip" ] || "${PYTHON:-python3}" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root${1:+[$1]}"
    echo "$root $(cksum <"$root/pyproject.toml")" >"$stamp"
}
