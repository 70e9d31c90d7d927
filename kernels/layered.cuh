// The layered schedule for block.cuh. The rows of a layer share no column, so each takes a thread; see Layers.java. The host also defines:
//   EDGES, LAYERS
#pragma once
#include "rule.cuh"

struct alignas(16) Work {
  float message[EDGES];
  // Sum-product keeps here, for each column of the rows in hand, the product of the tanh before it in its row.
  float prefix[N];
  float total[N];
  u32 decision[WORDS];
};

struct Graph {
  // Each edge's column.
  const unsigned short* __restrict__ columns;
  // The first edge of each row and the edge after its last, layer by layer.
  const int2* __restrict__ rows;
  // The first entry of `rows` in each layer, and then their number.
  const int* __restrict__ layers;
};
#define GRAPH_PARAMETERS const unsigned short* __restrict__ edge_columns, const int2* __restrict__ row_edges, const int* __restrict__ layers
#define GRAPH Graph{edge_columns, row_edges, layers}

__device__ inline void multiply_row(Work& w, const Graph& graph, int2 row, bool first_iteration) {
  float running = PRODUCT_START;
#pragma unroll 1
  for (int e = row.x; e < row.y; e++) {
    const int v = graph.columns[e];
    if (first_iteration) w.message[e] = 0.0f;
    w.prefix[v] = running;
    running *= tanh_without(w.total[v], w.message[e]);
  }
  running = 1.0f;
#pragma unroll 1
  for (int e = row.y - 1; e >= row.x; e--) {
    const int v = graph.columns[e];
    const float old = w.message[e], q = w.prefix[v] * running;
    running *= tanh_without(w.total[v], old);
    const float ratio = w.total[v] * (((1.0f - old) * (1.0f + q)) / ((1.0f + old) * (1.0f - q)));
    if (ratio >= MIN_RATIO && ratio <= MAX_RATIO) w.total[v] = ratio, w.message[e] = q;
  }
}

__device__ inline void add_row(Work& w, const Graph& graph, int2 row, bool first_iteration, float scale) {
  float least = LLR_LIMIT, second = LLR_LIMIT;
  bool negative = false;
#pragma unroll 1
  for (int e = row.x; e < row.y; e++) {
    const float llr = w.total[graph.columns[e]] -= first_iteration ? 0.0f : w.message[e];
    second = fminf(second, fmaxf(least, fabsf(llr)));
    least = fminf(least, fabsf(llr));
    negative ^= llr < 0.0f;
  }
#pragma unroll 1
  for (int e = row.x; e < row.y; e++) {
    float& total = w.total[graph.columns[e]];
    const float magnitude = (fabsf(total) == least ? second : least) * scale;
    total += w.message[e] = negative != (total < 0.0f) ? -magnitude : magnitude;
  }
}

__device__ inline void pad(Work&) {}

__device__ inline void start_column(Work& w, const Graph&, int v, float value) { w.total[v] = value; }

__device__ inline void update_rows(Work& w, const Graph& graph, bool first_iteration, float scale) {
#pragma unroll 1
  for (int layer = 0; layer < LAYERS; layer++) {
#pragma unroll 1
    for (int r = graph.layers[layer] + threadIdx.x; r < graph.layers[layer + 1]; r += THREADS) {
      if (RATIOS) multiply_row(w, graph, graph.rows[r], first_iteration);
      else add_row(w, graph, graph.rows[r], first_iteration, scale);
    }
    __syncthreads();
  }
}

// The rows have updated the total already.
__device__ inline bool update_column(Work& w, const Graph&, int v) { return w.total[v] < NEUTRAL; }
