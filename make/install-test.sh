#!/bin/sh
# Installs the committed tree in each way that docs/install.md describes, outside the checkout, and
# solves and checks with each result. The argument is a virtual environment that has maturin.
#
# Builds are unoptimised and share one target folder, since it is the packaging that is on trial.
set -eu

tools=$1/bin
repository=$(git rev-parse --show-toplevel)
url=file://$repository
revision=$(git rev-parse HEAD)
export CARGO_TARGET_DIR="${INSTALL_TARGET_DIR:-$(dirname "$1")/install-test}"
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
echo 'Variables x in [-2, 2]; Constraints x^2 = 2; end' > problem.bch

# The folders that hold miranda and check.
try() {
    rm -f trace.bin
    "$1/miranda" solve problem.bch -o trace.bin > /dev/null
    "$2/check" trace.bin --problem problem.bch > verdict
    grep '^VERIFIED: 2 roots' verdict
}

# Installs the checker into the folder $1, and fails if that takes the solver.
checker_alone() {
    root=$1
    shift
    cargo install --debug --verbose --root "$root" "$@" 2> log || { cat log; exit 1; }
    grep -Eq '(Compiling|Fresh) miranda-check v' log
    if grep -E '(Compiling|Fresh) miranda(-solver)? v' log || [ -e "$root/bin/miranda" ]; then
        echo 'the checker has needed the solver' && exit 1
    fi
}

# Installs into the new virtual environment $1.
python_package() {
    environment=$1
    shift
    "$tools/python" -m venv "$environment"
    "$environment/bin/pip" install --quiet "$@"
    try "$environment/bin" "$environment/bin"
    "$environment/bin/python" -c '
import miranda, pathlib
result = miranda.solve(pathlib.Path("problem.bch"))
assert miranda.check(result.certificate).complete and result.points().shape == (2, 1)
assert (pathlib.Path(miranda.__file__).parent / "py.typed").exists()'
}

echo '== cargo install from git'
checker_alone git-checker --locked --git "$url" --rev "$revision" miranda-check
cargo install --quiet --debug --root git --locked --git "$url" --rev "$revision" miranda miranda-check
try git/bin git/bin
try git/bin git-checker/bin

echo '== cargo install from packaged crates'
git clone --quiet "$url" source
git -C source checkout --quiet "$revision"
make --silent -C source package PACKAGE_FLAGS='--quiet --no-verify --target-dir ../packed'
# The packages name one another by version. These copies stand in for a registry.
echo '[patch.crates-io]' > packages.toml
for archive in packed/package/*.crate; do
    crate=$(basename "${archive%-[0-9]*}")
    mkdir "$crate"
    tar -xzmf "$archive" -C "$crate" --strip-components 1
    [ "$crate" = miranda ] || echo "$crate = { path = '$scratch/$crate' }" >> packages.toml
done
checker_alone packaged-checker --config packages.toml --path miranda-check
for crate in miranda miranda-check; do
    cargo install --quiet --debug --root packaged --config packages.toml --path "$crate"
done
try packaged/bin packaged/bin
try packaged/bin packaged-checker/bin

echo '== pip install of a wheel, which is built from the source distribution'
(cd source/python && "$tools/maturin" build --quiet --sdist --profile dev --out "$scratch/wheels")
python_package from-wheel wheels/*.whl

echo '== pip install from git'
export MATURIN_PEP517_ARGS='--profile dev'
package="git+$url@$revision#subdirectory=python"
python_package from-git "$package"

echo '== pip install from git, with Dask'
python_package with-dask "$package" 'dask[distributed]>=2024.1'
with-dask/bin/python -c 'import miranda._dask'
# The extra is only resolved, since the build would be the same again.
from-git/bin/pip install --dry-run \
    "miranda-solver[dask] @ git+file://localhost$repository@$revision#subdirectory=python" > log
grep -q '^Would install .*distributed' log

echo 'All installations work.'
