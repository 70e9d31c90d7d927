// Flooding BP, one block for each (word, permutation) pair at a time. ScalarBp.java defines the arithmetic.
//
// A thread for each pair would need kilobytes of fast memory each and leave the GPU nearly empty. A block shares one set of
// messages, and when its pair stops early it takes the next, so no lane waits for a slower one. The host also defines:
//   RULE      0 sum-product, 1 weighted, 2 min-sum
//   GROUPS    groups of four slots, as in GroupedGraph.java
//   THREADS   the block size
//   IN_SHARED whether the messages fit in shared memory
#pragma once
#include "common.cuh"

#define MIN_SUM (RULE == 2)
#define COLUMN_SPAN ((N + WARP - 1) / WARP * WARP)

struct Work {
  // The last group stays zero: padding in the columns points at it.
  float4 message[GROUPS + 1];
  float product[GROUPS];
  float channel[N];
  // The last entry is the column that padding in the rows points at, a bit known to be 0.
  float total[N + 1];
  u32 decision[WORDS];
};
static_assert(sizeof(Work) == WORK_BYTES, "CudaSizes.java must compute the size of Work");

struct Graph {
  // For each group its four columns, and the first and last group of its row.
  const ushort4* __restrict__ columns;
  const int2* __restrict__ row;
  // For each column its first entry in `slots` and its number of groups. A column's entries lie a warp apart.
  const int2* __restrict__ column;
  const int4* __restrict__ slots;
  // Weighted BP: channel and output channel weights [N] each, then edge and output edge weights [4 * (GROUPS + 1)] each.
  const float* __restrict__ weights;

  __device__ float channel_weight(int v, int output) const { return RULE == 1 ? weights[output * N + v] : 1.0f; }
  __device__ float edge_weight(int slot, int output) const {
    return RULE == 1 ? weights[2 * N + output * 4 * (GROUPS + 1) + slot] : 1.0f;
  }
};

__device__ inline float to_check(float total, float message, float weight) {
  if (RATIOS) {
    const float zero = total * (1.0f - message);
    const float one = 1.0f + message;
    return (zero - one) / (zero + one);
  }
  const float llr = clamp_llr(total - message * weight);
  if (MIN_SUM) return llr;
  const float ratio = exact_exp(llr);
  return (ratio - 1.0f) / (ratio + 1.0f);
}

// The signed minimum is exact and associative, so min-sum takes the same route as the products.
__device__ inline float combine(float a, float b) {
  if (!MIN_SUM) return a * b;
  const u32 sign = (__float_as_uint(a) ^ __float_as_uint(b)) & 0x80000000u;
  return __uint_as_float(__float_as_uint(fminf(fabsf(a), fabsf(b))) | sign);
}

__device__ inline float to_variable(float others, float scale) {
  return RATIOS ? others : MIN_SUM ? others * scale : exact_log((1.0f + others) / (1.0f - others));
}

// Leaves in each slot the product of the other three in its group.
__device__ inline void start_groups(Work& w, const Graph& graph, bool first_iteration) {
  for (int g = threadIdx.x; g < GROUPS; g += THREADS) {
    const ushort4 v = graph.columns[g];
    const float4 old = first_iteration ? float4{0, 0, 0, 0} : w.message[g];
    const float t0 = to_check(w.total[v.x], old.x, graph.edge_weight(4 * g, 0));
    const float t1 = to_check(w.total[v.y], old.y, graph.edge_weight(4 * g + 1, 0));
    const float t2 = to_check(w.total[v.z], old.z, graph.edge_weight(4 * g + 2, 0));
    const float t3 = to_check(w.total[v.w], old.w, graph.edge_weight(4 * g + 3, 0));
    const float low = combine(t0, t1);
    const float high = combine(t2, t3);
    w.message[g] = float4{combine(t1, high), combine(t0, high), combine(t3, low), combine(t2, low)};
    w.product[g] = combine(low, high);
  }
}

// Every group walks its own row. That repeats work, but a scan would change the order of the multiplications.
__device__ inline void finish_groups(Work& w, const Graph& graph, float scale) {
  for (int g = threadIdx.x; g < GROUPS; g += THREADS) {
    const int2 row = graph.row[g];
    float prefix = MIN_SUM ? LLR_LIMIT : 1.0f - 0x1p-23f;
    float suffix = MIN_SUM ? LLR_LIMIT : 1.0f;
    for (int before = row.x; before < g; before++) prefix = combine(prefix, w.product[before]);
    for (int after = row.y; after > g; after--) suffix = combine(suffix, w.product[after]);
    const float outside = combine(prefix, suffix);
    const float4 m = w.message[g];
    w.message[g] = float4{to_variable(combine(m.x, outside), scale), to_variable(combine(m.y, outside), scale),
                          to_variable(combine(m.z, outside), scale), to_variable(combine(m.w, outside), scale)};
  }
}

// Updates a column's total, and returns its decision.
__device__ inline bool update_column(Work& w, const Graph& graph, int v) {
  const float* message = &w.message[0].x;
  const int2 column = graph.column[v];
  float total = RATIOS ? w.channel[v] : w.channel[v] * graph.channel_weight(v, 0);
  float output = w.channel[v] * graph.channel_weight(v, 1);
  for (int j = 0; j < column.y; j++) {
    const int4 s = graph.slots[column.x + j * WARP];
    const float q0 = message[s.x], q1 = message[s.y], q2 = message[s.z], q3 = message[s.w];
    if (RATIOS) {
      const float zero = ((1.0f + q0) * (1.0f + q1)) * ((1.0f + q2) * (1.0f + q3));
      const float one = ((1.0f - q0) * (1.0f - q1)) * ((1.0f - q2) * (1.0f - q3));
      total = fminf(fmaxf(total * (zero / one), MIN_RATIO), MAX_RATIO);
    } else {
      const auto add = [&](float sum, int which) {
        sum = FMA(q1, graph.edge_weight(s.y, which), FMA(q0, graph.edge_weight(s.x, which), sum));
        return FMA(q3, graph.edge_weight(s.w, which), FMA(q2, graph.edge_weight(s.z, which), sum));
      };
      total = add(total, 0);
      output = add(output, 1);
    }
  }
  w.total[v] = total;
  return RATIOS ? total < 1.0f : output < 0.0f;
}

// One iteration; returns whether the decision is a codeword.
__device__ inline bool iterate(Work& w, const Graph& graph, const uint2* __restrict__ checks, bool first, float scale) {
  start_groups(w, graph, first);
  __syncthreads();  // All products of a row exist.
  finish_groups(w, graph, scale);
  __syncthreads();
  for (int v = threadIdx.x; v < COLUMN_SPAN; v += THREADS) {
    const u32 bits = __ballot_sync(FULL_MASK, v < N && update_column(w, graph, v));
    if (v % WARP == 0) w.decision[v / WARP] = bits;
  }
  __syncthreads();
  u32 failed = 0;
  for (int row = threadIdx.x; row < ROWS; row += THREADS) failed |= parity(checks, row, w.decision);
  return !__syncthreads_or(failed);
}

// Writes for each pair from `first` to before `end` where the output differs from the hard decision, in the original order,
// and a status of 2 * iterations + (1 for a codeword). A word that arrived as a codeword takes no iteration.
// Asking for 1024 resident threads allows 64 registers; left to itself the assembler spills a few to reach a higher occupancy.
extern "C" __global__ void __launch_bounds__(THREADS, 1024 / THREADS)
bp(const ushort4* __restrict__ group_columns, const int2* __restrict__ group_row, const int2* __restrict__ column,
   const int4* __restrict__ column_slots, const float* __restrict__ weights, const uint2* __restrict__ checks, float scale,
   Work* spill, const unsigned short* __restrict__ permutations, const float* __restrict__ values,
   const unsigned char* __restrict__ zero_syndrome, const int* __restrict__ words, const int* __restrict__ chosen, int shared, u32 each,
   u32 first, u32 end, int iterations, int early_stop, u32* __restrict__ flips, int* __restrict__ status) {
#if IN_SHARED
  __shared__ Work w;
#else
  Work& w = spill[blockIdx.x];
#endif
  const Graph graph = {group_columns, group_row, column, column_slots, weights};
  if (threadIdx.x == 0) {
    w.message[GROUPS] = float4{0, 0, 0, 0};
    // Min-sum has no weights to silence the padding's own message, so this must still reach the limit once that is taken off.
    w.total[N] = RATIOS ? MAX_RATIO : 2 * LLR_LIMIT;
  }
  for (u32 pair = first + blockIdx.x; pair < end; pair += gridDim.x) {
    const int word = words[pair / each];
    if (early_stop && zero_syndrome[word]) {
      for (int j = threadIdx.x; j < WORDS; j += THREADS) flips[(u64)pair * WORDS + j] = 0;
      if (threadIdx.x == 0) status[pair] = 1;
      continue;
    }
    const Permutation p = {permutations, permutation_of(chosen, shared, pair, each)};
    for (int v = threadIdx.x; v < N; v += THREADS) {
      const float value = values[(u64)word * N + p[v]];
      w.channel[v] = value;
      w.total[v] = RATIOS ? value : value * graph.channel_weight(v, 0);
    }
    __syncthreads();
    int done = 0;
    bool codeword;
    do {
      codeword = iterate(w, graph, checks, done == 0, scale);
    } while (++done < iterations && !(early_stop && codeword));

    // The totals are no longer needed, so they carry each flip back to its original position.
    for (int v = threadIdx.x; v < N; v += THREADS) {
      const bool hard = w.channel[v] < (RATIOS ? 1.0f : 0.0f);
      w.total[p[v]] = hard != (bool)(w.decision[v / WARP] >> v % WARP & 1) ? 1.0f : 0.0f;
    }
    __syncthreads();
    for (int i = threadIdx.x; i < WORDS * WARP; i += THREADS) {
      const u32 bits = __ballot_sync(FULL_MASK, i < N && w.total[i] != 0.0f);
      if (i % WARP == 0) flips[(u64)pair * WORDS + i / WARP] = bits;
    }
    if (threadIdx.x == 0) status[pair] = 2 * done + codeword;
    // No barrier is needed before the next pair: each thread overwrites only the totals that it has just read.
  }
}
