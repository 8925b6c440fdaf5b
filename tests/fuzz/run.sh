#!/bin/sh
# Usage: run.sh BUILD SECONDS READER...
# Fuzzes each reader in turn. Its corpus grows in BUILD/runs/READER/corpus from run to run, and an input
# that fails is left in BUILD/runs/READER; once mended, it belongs in tests/fuzz/corpus.
set -eu
root=$PWD build=$PWD/$1 seconds=$2
shift 2

# Seeds are the project's own files of that kind, and the manual's.
gather_seeds() {
    find compactors docs examples formulas tests -name "*.$1" -exec cp {} "$2" \;
    cat docs/*.md | awk -v folder="$2" -v ending="file=.*[.]$1\$" '
        /^```/ { close(file); file = $0 ~ ending ? folder "/manual-" NR : ""; next }
        file { print > file }'
}

status=0
for reader; do
    case $reader in
    pascal) extension=pas ;;
    formulas) extension=tf ;;
    machine) extension=csv ;;
    hprof | ruby | heap) extension=$reader ;;
    *) echo "there is no reader '$reader'" >&2 && exit 2 ;;
    esac
    folder=$build/runs/$reader
    mkdir -p "$folder/corpus"
    gather_seeds "$extension" "$folder/corpus"
    find tests/fuzz/corpus -name "$reader-*" -exec cp {} "$folder/corpus" \;
    echo "Fuzzing $reader for $seconds s; the log is $folder/log"
    if (cd "$folder" && FUZZ_READER=$reader "$build/fuzzer" -max_total_time="$seconds" -max_len=4096 \
        -timeout=60 -rss_limit_mb=4096 -dict="$root/tests/fuzz/$reader.dict" corpus >log 2>&1); then
        grep DONE "$folder/log"
    else
        tail -n 60 "$folder/log"
        status=1
    fi
done
exit $status
