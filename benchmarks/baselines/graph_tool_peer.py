"""graph-tool's side of learned_prior.py. It runs in its own Python.

graph_tool_peer.py collection OUT.npz NAME...      the ties of its bundled networks
graph_tool_peer.py fit LOOKS.npz SECONDS OUT.npz   networks from MeasuredBlockState, with times
"""

import sys
import time

import graph_tool.all as gt
import numpy as np


def bundled(out: str, *names: str) -> None:
    np.savez(out, **{name: gt.collection.data[name].get_edges() for name in names})


def fit(looks: str, seconds: str, out: str) -> None:
    data = np.load(looks)
    size, trials = int(data["size"]), int(data["trials"])
    gt.openmp_set_num_threads(1)
    gt.seed_rng(1)
    np.random.seed(1)
    seen = gt.Graph(size, directed=False)
    seen.add_edge_list(np.c_[data["source"], data["target"]])
    shown = seen.new_ep("int64_t")
    shown.a = data["count"]
    began = time.process_time()
    state = gt.MeasuredBlockState(
        seen, n=seen.new_ep("int64_t", val=trials), x=shown, n_default=trials, x_default=0
    )
    times, networks = [0.0], []
    while times[-1] < float(seconds):
        state.mcmc_sweep(niter=10)
        ends = np.sort(state.get_graph().get_edges(), axis=1)
        networks.append(np.unique(ends[:, 0] * size + ends[:, 1]).astype(np.int32))
        times.append(time.process_time() - began)
    sizes = [len(ties) for ties in networks]
    np.savez_compressed(out, times=times[1:], sizes=sizes, ties=np.concatenate(networks))


if __name__ == "__main__":
    if sys.argv[1] == "fit":
        fit(*sys.argv[2:])
    else:
        bundled(*sys.argv[2:])
