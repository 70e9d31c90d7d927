// The tile of fused.cu, and the dense layers that work on it.
#pragma once
#include "scoring.cuh"

// A thread works on a span of 8 pairs. The threads that have the same span divide a layer's outputs among them.
#define SPAN 8
#define SPANS (PAIRS / SPAN)
#define SHARERS (BLOCK / SPANS)
#define PADDED(count) (((count) + SHARERS - 1) / SHARERS * SHARERS)
#define EACH_PAIR(j) EACH(j, SPAN)

// One value of each pair. Neighbouring threads write the paper's features to neighbouring rows, so there a spare element
// puts those in different banks.
typedef float4 Row[PAIRS / 4 + (WIDTH > 0)];
constexpr int STRIDE = sizeof(Row) / sizeof(float4);
typedef u32 Decisions[PAIRS][WORDS + 1];

// The inputs that exist at once: as many as fit in the space of the activations, and SHARERS at least.
constexpr int ROOM = (HELD * (int)sizeof(Row) - (int)sizeof(Decisions)) / (int)sizeof(Row) / 8 * 8;
constexpr int CHUNK = ROOM > SHARERS ? ROOM : SHARERS;

struct Tile {
  union {
    Row held[HELD];
    struct {
      Row chunk[CHUNK];
      Decisions hard;
    } in;
  };
#if WIDTH
  // A few of the paper's features at a time.
  Row staged[SHARERS];
  u32 permutation[PAIRS];
#endif
};

// Keeps the compiler from moving the loads before it down to their uses, so that they overlap.
__device__ inline void loaded() { asm volatile("" ::: "memory"); }

template <class T> __device__ T least(T a, T b) { return a < b ? a : b; }

__device__ inline void unpack(const float4& a, const float4& b, float* v) {
  v[0] = a.x, v[1] = a.y, v[2] = a.z, v[3] = a.w, v[4] = b.x, v[5] = b.y, v[6] = b.z, v[7] = b.w;
}

__device__ inline void pack(const float* v, float4& a, float4& b) {
  a = float4{v[0], v[1], v[2], v[3]};
  b = float4{v[4], v[5], v[6], v[7]};
}

// A thread's share of a layer: every SHARERS-th output, for four pairs from each half of the tile. The lanes of a warp
// cover all the pairs, so each weight is loaded by one warp alone.
template <int COUNT> struct Sums {
  static constexpr int OWN = PADDED(COUNT) / SHARERS;
  // Weights are loaded this many steps of four inputs ahead, which hides the wait for the cache. A narrow layer has short steps.
  static constexpr int AHEAD = OWN <= 5 ? 2 : 1;
  const int output = threadIdx.x % (WARP / SPANS) + threadIdx.x / WARP * (WARP / SPANS);
  const int four = threadIdx.x % WARP / (WARP / SPANS);
  float sum[OWN][SPAN];
  float4 weight[AHEAD][OWN];
  // Weights are in the order of use: a line of biases, then a line for each four inputs, then the next layer.
  const float4* __restrict__ line;

  __device__ explicit Sums(const float4* __restrict__ layer) : line(layer + output + PADDED(COUNT)) {
    EACH(t, OWN) {
      const float bias = line[t * SHARERS - PADDED(COUNT)].x;
      EACH_PAIR(j) sum[t][j] = bias;
      EACH(step, AHEAD) weight[step][t] = line[step * PADDED(COUNT) + t * SHARERS];
    }
  }

  __device__ const float4* next_layer() const { return line - output; }
  __device__ int pair(int j) const { return 4 * four + j % 4 + j / 4 * (PAIRS / 2); }

  // Takes the next `inputs` rows. If that is no multiple of four, the rest must be finite, and have weights of zero.
  // All but a layer's last call must take a multiple of eight.
  __device__ void add(const Row* rows, int inputs) {
    const float4* x = rows[0] + four;
#pragma unroll 1
    for (int left = inputs; left > 0; left -= 4 * AHEAD, x += 4 * AHEAD * STRIDE) {
      EACH(step, AHEAD) if (step == 0 || left > 4 * step) add_four(x + 4 * step * STRIDE, weight[step]);
    }
  }

  __device__ void add_four(const float4* x, float4* ready) {
    float value[4][SPAN];
    EACH(i, 4) unpack(x[i * STRIDE], x[i * STRIDE + SPANS], value[i]);
    // Two outputs take turns, so that no multiply-add waits for the one before.
#pragma unroll
    for (int first = 0; first < OWN; first += 2) {
      float w[8];
      unpack(ready[first], ready[first + 1 < OWN ? first + 1 : first], w);
      EACH(turn, 8) {
        const int t = first + turn % 2, i = turn / 2;
        if (t < OWN) EACH_PAIR(j) sum[t][j] = FMA(w[turn % 2 * 4 + i], value[i][j], sum[t][j]);
      }
#pragma unroll
      for (int t = first; t < first + 2 && t < OWN; t++) ready[t] = line[AHEAD * PADDED(COUNT) + t * SHARERS];
    }
    line += PADDED(COUNT);
  }

  // Takes inputs from `write(from)`, which writes the chunk that starts at input `from`.
  template <class Write> __device__ void add_chunks(Tile& tile, int inputs, Write write) {
#pragma unroll 1
    for (int from = 0; from < inputs; from += CHUNK) {
      write(from);
      __syncthreads();  // The chunk exists.
      add(tile.in.chunk, least(inputs - from, CHUNK));
      __syncthreads();  // It has been read.
    }
  }

#if WIDTH
  // Adds each permutation's row of [permutations, COUNT].
  __device__ void add_offsets(const Tile& tile, const float* __restrict__ offsets) {
    float offset[SPAN][OWN];
    EACH_PAIR(j) {
      const float* row = offsets + tile.permutation[pair(j)] * COUNT + output;
      EACH(t, OWN) offset[j][t] = COUNT % SHARERS == 0 || output + t * SHARERS < COUNT ? row[t * SHARERS] : 0.0f;
    }
    loaded();
    EACH(t, OWN) EACH_PAIR(j) sum[t][j] += offset[j][t];
  }
#endif

  // A slope of 1 skips the activation.
  __device__ void store(Row* rows, float slope) {
    EACH(t, OWN) {
      EACH_PAIR(j) sum[t][j] = leaky_relu(sum[t][j], slope);
      pack(sum[t], rows[output + t * SHARERS][four], rows[output + t * SHARERS][four + SPANS]);
    }
  }
};

// Runs the layers after one whose sums are complete. The first PAIRS threads each return the score of a pair.
template <int COUNT, int... LATER> struct Layers;

template <int COUNT, int NEXT, int... LATER> struct Layers<COUNT, NEXT, LATER...> {
  typedef Sums<COUNT> First;

  __device__ static float after(Tile& tile, First& sums, float slope) {
    Sums<NEXT> next(sums.next_layer());
    __syncthreads();  // The layer's inputs have been read.
    sums.store(tile.held, slope);
    __syncthreads();  // Its activations exist.
    next.add(tile.held, COUNT);
    return Layers<NEXT, LATER...>::after(tile, next, slope);
  }
};

// The last layer has one output, so its lines have one element.
template <int COUNT> struct Layers<COUNT> {
  typedef Sums<COUNT> First;

  __device__ static float after(Tile& tile, First& sums, float slope) {
    const float4* __restrict__ layer = sums.next_layer();
    __syncthreads();
    sums.store(tile.held, slope);
    __syncthreads();
    if (threadIdx.x >= PAIRS) return 0.0f;
    float score = layer[0].x;
#pragma unroll 2
    for (int first = 0; first < COUNT; first += 16) {
      float w[16], x[16];
#pragma unroll
      for (int i = 0; i < 16; i += 8) unpack(layer[1 + (first + i) / 4], layer[2 + (first + i) / 4], w + i);
      EACH(i, 16) x[i] = reinterpret_cast<const float*>(tile.held[first + i])[threadIdx.x];
      loaded();
      EACH(i, 16) score = FMA(w[i], x[i], score);
    }
    return score;
  }
};
