// One BP run in one block, in either schedule. ScalarBp.java defines the arithmetic.
//
// A thread for each run would need kilobytes of fast memory each and leave the GPU nearly empty. A block shares one set of
// messages, and when its run stops early it takes the next, so no lane waits for a slower one. The host also defines:
//   THREADS   the block size
//   IN_SHARED whether the messages fit in shared memory
#pragma once
#ifdef LAYERS
#include "layered.cuh"
#else
#include "flooding.cuh"
#endif

static_assert(sizeof(Work) == WORK_BYTES, "CudaSizes.java must compute the size of Work");

// Declares the block's `w`.
#if IN_SHARED
#define OWN_WORK(spill) __shared__ Work w
#else
#define OWN_WORK(spill) Work& w = spill[blockIdx.x]
#endif

#define COLUMN_SPAN ((N + WARP - 1) / WARP * WARP)

// Iterates once every column has started, and returns the status: 2 * iterations, plus 1 if the decision satisfies the graph.
// `sums` is null, or gets the sums of GuessRunner.java.
__device__ inline int run(Work& w, const Graph& graph, const uint2* __restrict__ checks, float scale, int iterations, int early_stop,
                          float* sums) {
  __syncthreads();
  int done = 0;
  bool satisfied;
  do {
    update_rows(w, graph, done == 0, scale);
    for (int v = threadIdx.x; v < COLUMN_SPAN; v += THREADS) {
      const u32 bits = __ballot_sync(FULL_MASK, v < N && update_column(w, graph, v));
      if (v % WARP == 0) w.decision[v / WARP] = bits;
      if (sums && v < N) {
        sums[v] = (done == 0 ? 0.0f : sums[v]) + (RATIOS ? (float)((int)__float_as_uint(w.total[v]) - 0x3f800000) : w.total[v]);
      }
    }
    __syncthreads();
    u32 failed = 0;
#pragma unroll 1
    for (int row = threadIdx.x; row < ROWS; row += THREADS) failed |= parity(checks, row, w.decision);
    satisfied = !__syncthreads_or(failed);
  } while (++done < iterations && !(early_stop && satisfied));
  return 2 * done + satisfied;
}

__device__ inline bool decided(const Work& w, int v) { return w.decision[v / WARP] >> v % WARP & 1; }
