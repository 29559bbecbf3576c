#!/bin/bash
# Prints the figures of docs/performance.md. Run it through `make bench`, on an idle machine.
set -euo pipefail

library=$PWD/build/lib/glesguard/libGLESv2.so.2
tracer=$(dpkg -L apitrace-tracers | grep '/egltrace.so$')
export GLESGUARD_QUIET=1 LIBGL_ALWAYS_SOFTWARE=1 TRACE_FILE=/dev/null

median() { sort -n | awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'; }

# Runs a command bare and guarded by turns, and prints the medians of what it says.
compare() {
    local name=$1 unit=$2 runs=$3 bare=() guarded=()
    shift 3
    for _ in $(seq "$runs"); do
        bare+=("$("$@" "")")
        guarded+=("$("$@" "$library")")
    done
    awk -v name="$name" -v unit="$unit" \
        -v bare="$(printf '%s\n' "${bare[@]}" | median)" \
        -v guarded="$(printf '%s\n' "${guarded[@]}" | median)" \
        'BEGIN { printf "  %-44s %8.2f %s bare  %+9.2f %s\n", name, bare, unit, guarded - bare, unit }'
}

footprint() { LD_PRELOAD=$2 build/bench/footprint "$1"; }

frame_time() {
    LD_PRELOAD=$1 glmark2-es2 --off-screen --size 320x240 -b desktop:duration=0.5 2>/dev/null |
        sed -n 's/.* FrameTime: \([0-9.]*\).*/\1/p'
}

echo "A call, with 100 textures and 100 framebuffers alive"
LD_PRELOAD=$library build/bench/calls 100 100
echo "A call, with 100,000 textures and 10,000 framebuffers alive"
LD_PRELOAD=$library build/bench/calls 100000 10000
echo "A call under apitrace instead"
LD_PRELOAD=$tracer build/bench/calls 100 100 2>/dev/null | grep -v finding
echo "Bind texture and draw, on contexts that share nothing"
LD_PRELOAD=$library build/bench/threads

echo "Memory and start-up"
compare "heap, 100,000 textures, 10,000 framebuffers" MB 1 footprint objects
compare "heap growth, a million create-delete cycles" MB 1 footprint cycles
compare "first context and call" ms 101 footprint context
compare "a process that never calls GL" ms 5 build/bench/footprint spawn

echo "glmark2-es2, desktop scene: share of the bare frame rate"
guarded=() traced=()
preloads=("$library" "" "$tracer") times=()
for round in $(seq 100); do
    # Each guarded run lies next to a bare one, before and after it by turns.
    for turn in 0 1 2; do
        side=$((round % 2 ? turn : 2 - turn))
        times[side]=$(frame_time "${preloads[side]}")
    done
    guarded+=("$(awk "BEGIN { print ${times[1]} / ${times[0]} }")")
    traced+=("$(awk "BEGIN { print ${times[1]} / ${times[2]} }")")
done
printf '  %-44s %8.3f\n' glesguard "$(printf '%s\n' "${guarded[@]}" | median)" \
    apitrace "$(printf '%s\n' "${traced[@]}" | median)"
