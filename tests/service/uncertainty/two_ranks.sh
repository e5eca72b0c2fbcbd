#!/usr/bin/env bash
# two_ranks.sh LOADLINE LOADLINE_MPI MPIRUN: two ranks on this machine give the bytes of one process.
set -euo pipefail
trap 'echo "MPI check failed at line $LINENO" >&2' ERR

alone=$1
spread=$2
launcher=$3
tutorial=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../../../scenarios/tutorial
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Shared memory and loopback only: no remote launcher, no fabric, and no search for displays or GPUs.
export HWLOC_COMPONENTS=-gl,-opencl TMPDIR=$scratch
export OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_osc=sm
export OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo
mpirun=("$launcher" --allow-run-as-root --oversubscribe --bind-to none --timeout 120)

# same STATUS ARGS...
same() {
  local wanted=$1 status=0
  shift
  "$alone" "$@" --out one >one.txt 2>one.err || status=$?
  ((status == wanted))
  status=0
  "${mpirun[@]}" -n 2 "$spread" "$@" --out two >two.txt 2>two.err || status=$?
  ((status == wanted))
  diff <(sed 's/in one$/in two/' one.txt) two.txt
  diff -r one two
}

same 0 uncertainty "$tutorial" --of allocation --members 75 --steps 3
same 0 allocate "$tutorial" --reliability 60% --members 21
same 2 uncertainty "$tutorial" --members lots
(($(grep -c "members 'lots'" two.err) == 1))

# A limit on the size of files stops one process part way, and two ranks finish its ensemble.
if (ulimit -f 2 && "$alone" uncertainty "$tutorial" --members 75 --steps 3 --out two 2>/dev/null); then false; fi
same 0 uncertainty "$tutorial" --members 75 --steps 3
grep -q 'resuming: [1-9][0-9]* of 75' two.err

# Ranks that disagree on the ensemble are stopped.
if "${mpirun[@]}" -n 1 "$spread" uncertainty "$tutorial" : -n 1 "$spread" uncertainty "$tutorial" --seed 2 2>two.err; then
  false
fi
grep -q 'rank 1: .*differs from rank 0' two.err
echo "two ranks agree with one process"
