// The flooding schedule for block.cuh, a thread to each group of edges and then to each column. The host also defines:
//   GROUPS    groups of four slots, as in GroupedGraph.java
#pragma once
#include "rule.cuh"

struct Work {
  // The last group stays zero: padding in the columns points at it.
  float4 message[GROUPS + 1];
  float product[GROUPS];
  float channel[N];
  // The last entry is the column that padding in the rows points at, a bit known to be 0.
  float total[N + 1];
  u32 decision[WORDS];
};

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
#define GRAPH_PARAMETERS                                                                                        \
  const ushort4* __restrict__ group_columns, const int2* __restrict__ group_row, const int2* __restrict__ column, \
      const int4* __restrict__ column_slots, const float* __restrict__ weights
#define GRAPH Graph{group_columns, group_row, column, column_slots, weights}

__device__ inline float to_check(float total, float message, float weight) {
  if (RATIOS) return tanh_without(total, message);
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
    float prefix = MIN_SUM ? LLR_LIMIT : PRODUCT_START;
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
#if MIN_SUM
  // Unrolled, its loads would take every register.
#pragma unroll 1
#endif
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

// Once, before the first run.
__device__ inline void pad(Work& w) {
  if (threadIdx.x != 0) return;
  w.message[GROUPS] = float4{0, 0, 0, 0};
  // Min-sum has no weights to silence the padding's own message, so this must still reach the limit once that is taken off.
  w.total[N] = RATIOS ? MAX_RATIO : 2 * LLR_LIMIT;
}

__device__ inline void start_column(Work& w, const Graph& graph, int v, float value) {
  w.channel[v] = value;
  w.total[v] = RATIOS ? value : value * graph.channel_weight(v, 0);
}

__device__ inline void update_rows(Work& w, const Graph& graph, bool first_iteration, float scale) {
  start_groups(w, graph, first_iteration);
  __syncthreads();  // All products of a row exist.
  finish_groups(w, graph, scale);
  __syncthreads();
}
