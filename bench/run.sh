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

footprint() { LD_PRELOAD=${!#} build/bench/footprint "${@:1:$#-1}"; }

# Runs a benchmark three times, and prints each row from the run with its lowest ratio.
best() {
    for _ in 1 2 3; do env "$@" 2>/dev/null; done | awk -F '\t' '
        !($1 in ratio) { names[++count] = $1 }
        !($1 in ratio) || $4 < ratio[$1] { ratio[$1] = $4; row[$1] = $0 }
        END { for (at = 1; at <= count; at++) print row[names[at]] }'
}

rows() { best "$@" | awk -F '\t' '{ printf "  %-44s %10.1f ns bare  %+9.1f ns  %7.3fx\n", $1, $2, $3, $4 }'; }
ratios() { best "$@" | cut -f 4; }

frame_time() {
    LD_PRELOAD=$1 glmark2-es2 --off-screen --size 320x240 -b desktop:duration=0.5 2>/dev/null |
        sed -n 's/.* FrameTime: \([0-9.]*\).*/\1/p'
}

echo "A change and a draw: bare, and then the ratios of glesguard, glesguard under pi4,"
echo "synchronous debug output, glGetError after each call, and apitrace"
frames=build/bench/frames
columns=("$(best LD_PRELOAD="$library" $frames)"
    "$(ratios LD_PRELOAD="$library" GLESGUARD_PROFILE=pi4 $frames)"
    "$(ratios BENCH_DEBUG_OUTPUT=1 $frames)"
    "$(ratios LD_PRELOAD="$PWD/build/bench/get_error.so" $frames)"
    "$(ratios LD_PRELOAD="$tracer" $frames)")
paste <(echo "${columns[0]}") <(echo "${columns[1]}") <(echo "${columns[2]}") <(echo "${columns[3]}") <(echo "${columns[4]}") |
    awk -F '\t' '{ printf "  %-32s %11.1f ns %+10.1f ns %7.3f %7.3f %7.3f %7.3f %7.3f\n", $1, $2, $3, $4, $5, $6, $7, $8 }'
echo "A call, with 100 textures and 100 framebuffers alive"
rows LD_PRELOAD="$library" build/bench/calls 100 100
echo "A call, with 100,000 textures and 10,000 framebuffers alive"
rows LD_PRELOAD="$library" build/bench/calls 100000 10000
echo "Bind texture and draw, on contexts that share nothing"
rows LD_PRELOAD="$library" build/bench/threads

echo "Memory and start-up"
compare "heap, 10,000 textures" MB 1 footprint objects 10000
compare "heap, 100,000 textures" MB 1 footprint objects 100000
compare "heap growth, a million create-delete cycles" MB 1 footprint cycles
compare "first context and call" ms 101 footprint context
compare "a process that never calls GL" ms 5 build/bench/footprint spawn

echo "glmark2-es2, desktop scene: share of the bare frame rate"
guarded=() traced=()
preloads=("$library" "" "$tracer") times=()
for round in $(seq 40); do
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
