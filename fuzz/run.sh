#!/usr/bin/env bash
# Fuzzes with libFuzzer on stable Rust; it needs a C++ compiler.
#
#   fuzz/run.sh build                         compile the targets
#   fuzz/run.sh iges|macro|dxb|dxf|step [MINUTES]  fuzz one (20 minutes), going on past failures
#   fuzz/run.sh iges|macro|dxb|dxf|step FILE       run one input again
#
# Inputs that crash, take over 20 seconds or use over 2 GB are kept in fuzz/artifacts/.
set -euo pipefail
target=${1:?build, iges, macro, dxb, dxf or step}
input=$([[ -f ${2:-} ]] && realpath "$2" || true)
cd "$(dirname "$0")"

# Naming the target keeps the instrumentation out of build scripts.
host=$(rustc -vV | sed -n 's/^host: //p')
coverage=(level=4 inline-8bit-counters pc-table trace-compares)
export RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}"
# Starting from the project's lock file fuzzes the versions that are shipped.
[[ -f Cargo.lock ]] || cp ../Cargo.lock .
cargo build --quiet --release --examples --target "$host"
[[ $target != build ]] || exit 0

export RAYON_NUM_THREADS=1
fuzzer=("${CARGO_TARGET_DIR:-target}/$host/release/examples/$target" -timeout=20 -rss_limit_mb=2048)
[[ -z $input ]] || exec "${fuzzer[@]}" "$input"

mkdir -p "corpus/$target" artifacts
case $target in
  iges) seeds=(../tests/seeds/iges/* ../samples/{iges-1980,macro,wing,housing}.igs) ;;
  macro) seeds=(../tests/seeds/macro/*) ;;
  *) seeds=(../samples/*."$target") ;;
esac
cp "${seeds[@]}" "corpus/$target"
exec "${fuzzer[@]}" "corpus/$target" -max_total_time=$((${2:-20} * 60)) -artifact_prefix="artifacts/$target-" \
  -fork=1 -ignore_crashes=1 -ignore_timeouts=1 -ignore_ooms=1
