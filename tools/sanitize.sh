#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UBSan, with Cython's bounds checks on, in a copy of the
# sources. Run it with `make sanitize`. Needs GCC.
set -euo pipefail
python=$1
shift
work=$PWD/build/sanitize
mkdir -p "$work"
git ls-files -z | xargs -0 cp -p --parents -t "$work"
cd "$work"

flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
RVC_CHECKED=1 CPPFLAGS=$flags LDFLAGS=$flags "$python" setup.py -q build_ext --inplace >/dev/null

# Python never frees some of its own memory, and the tests ask for impossible sizes on purpose.
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" PYTHONPATH=$work \
    "$python" -m pytest -q -n 2 --capture=sys "$@"
