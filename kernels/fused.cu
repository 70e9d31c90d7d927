// A whole scoring network in one kernel. A block takes a tile of pairs, whose inputs and activations stay in shared memory
// and registers. Each output is summed as on the CPU: the bias first, then one fused multiply-add for each input in turn.
// FusedShape.java defines:
//   PAIRS     the pairs in a tile
//   HELD      the most activations that a pair holds at once
//   WIDTH     the width of the paper's q, l and s, or 0 for compact inputs
//   PARTS     how many parts the paper's feature vector has
//   HIDDEN    the outputs of each layer but the last, as a list
#include "scoring.cuh"

// A thread works on a span of 8 pairs. The threads that have the same span share a layer's inputs and outputs out.
#define SPAN 8
#define SPANS (PAIRS / SPAN)
#define SHARERS (BLOCK / SPANS)
#define PADDED(count) (((count) + SHARERS - 1) / SHARERS * SHARERS)
#define EACH_PAIR(j) _Pragma("unroll") for (int j = 0; j < SPAN; j++)

// One value of each pair. The spare element puts neighbouring rows in different banks.
typedef float4 Row[PAIRS / 4 + 1];

struct Tile {
  union {
    Row held[HELD];
    // The hard decisions, which are needed only until the first activations exist.
    u32 hard[PAIRS][WORDS + 1];
  };
  // A few inputs at a time, of a layer whose inputs are computed as they are needed.
  Row staged[SHARERS];
  u32 permutation[PAIRS];
  u32 word[PAIRS];
};

// Where inputs are computed, neighbouring threads take neighbouring inputs of one span.
__device__ inline int own_input() { return threadIdx.x % SHARERS; }
__device__ inline int own_first_pair() { return threadIdx.x / SHARERS * SPAN; }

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
  static constexpr int EACH = PADDED(COUNT) / SHARERS;
  const int output = threadIdx.x % (WARP / SPANS) + threadIdx.x / WARP * (WARP / SPANS);
  const int four = threadIdx.x % WARP / (WARP / SPANS);
  float sum[EACH][SPAN];
  // Each output's weights for the next four inputs. They are loaded a step ahead, which hides the wait for the cache.
  float4 weight[EACH];
  // Weights are in the order of use: a line of biases, then a line for each four inputs, then the next layer.
  const float4* __restrict__ line;

  __device__ explicit Sums(const float4* __restrict__ layer) : line(layer + output + PADDED(COUNT)) {
#pragma unroll
    for (int t = 0; t < EACH; t++) {
      const float bias = line[t * SHARERS - PADDED(COUNT)].x;
      EACH_PAIR(j) sum[t][j] = bias;
      weight[t] = line[t * SHARERS];
    }
  }

  __device__ const float4* next_layer() const { return line - output; }
  __device__ int pair(int j) const { return 4 * four + j % 4 + j / 4 * (PAIRS / 2); }

  // Takes the next `inputs` rows. If that is no multiple of four, the rest must be finite, and have weights of zero.
  __device__ void add(const Row* rows, int inputs) {
    const float4* x = rows[0] + four;
    constexpr int ROW = sizeof(Row) / sizeof(float4);
#pragma unroll 1
    for (int left = inputs; left > 0; left -= 4, x += 4 * ROW) {
      float value[4][SPAN];
#pragma unroll
      for (int i = 0; i < 4; i++) unpack(x[i * ROW], x[i * ROW + SPANS], value[i]);
      line += PADDED(COUNT);
      // Two outputs take turns, so that no multiply-add waits for the one before.
#pragma unroll
      for (int first = 0; first < EACH; first += 2) {
        float w[8];
        unpack(weight[first], weight[first + 1 < EACH ? first + 1 : first], w);
#pragma unroll
        for (int step = 0; step < 8; step++) {
          const int t = first + step % 2, i = step / 2;
          if (t < EACH) EACH_PAIR(j) sum[t][j] = FMA(w[step % 2 * 4 + i], value[i][j], sum[t][j]);
        }
#pragma unroll
        for (int t = first; t < first + 2 && t < EACH; t++) weight[t] = line[t * SHARERS];
      }
    }
  }

  // Takes inputs from `compute(i, v)`, which writes input i of this thread's own span to v.
  template <class Compute> __device__ void add_computed(Tile& tile, int inputs, Compute compute) {
    float4* staged = tile.staged[own_input()] + own_first_pair() / 4;
#pragma unroll 1
    for (int done = 0; done < inputs; done += SHARERS) {
      float v[SPAN];
      compute(done + own_input() < inputs ? done + own_input() : inputs - 1, v);
      __syncthreads();  // The last rows have been read.
      pack(v, staged[0], staged[1]);
      __syncthreads();  // The new rows exist.
      add(tile.staged, inputs - done < SHARERS ? inputs - done : SHARERS);
    }
  }

  // Adds each permutation's row of [permutations, COUNT]. All of a pair's are loaded first, so that the loads overlap.
  __device__ void add_offsets(const Tile& tile, const float* __restrict__ offsets) {
    float offset[SPAN][EACH];
    EACH_PAIR(j) {
      const float* row = offsets + tile.permutation[pair(j)] * COUNT + output;
#pragma unroll
      for (int t = 0; t < EACH; t++) offset[j][t] = COUNT % SHARERS == 0 || output + t * SHARERS < COUNT ? row[t * SHARERS] : 0.0f;
    }
#pragma unroll
    for (int t = 0; t < EACH; t++) EACH_PAIR(j) sum[t][j] += offset[j][t];
  }

  // A slope of 1 skips the activation.
  __device__ void store(Row* rows, float slope) {
#pragma unroll
    for (int t = 0; t < EACH; t++) {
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
#pragma unroll
      for (int i = 0; i < 16; i++) x[i] = reinterpret_cast<const float*>(tile.held[first + i])[threadIdx.x];
#pragma unroll
      for (int i = 0; i < 16; i++) score = FMA(w[i], x[i], score);
    }
    return score;
  }
};

// `own` is each row's own column, and `owner` each column's row, or -1.
extern "C" __global__ void __launch_bounds__(BLOCK, 2)
fused_scorer(const uint2* __restrict__ checks, const unsigned short* __restrict__ permutations, const int* __restrict__ own,
             const int* __restrict__ owner, const float4* __restrict__ weights, const float* __restrict__ embeddings,
             const float* __restrict__ offsets, const int* __restrict__ parts, float slope, const float* __restrict__ llr,
             const int* __restrict__ words, const int* __restrict__ chosen, int shared, u32 each, u32 pairs,
             float* __restrict__ scores) {
  __shared__ Tile tile;
  const u32 mine = blockIdx.x * PAIRS + threadIdx.x;
  if (threadIdx.x < PAIRS) {
    // The last tile is filled up with copies of the last pair.
    const u32 pair = mine < pairs ? mine : pairs - 1;
    tile.permutation[threadIdx.x] = permutation_of(chosen, shared, pair, each);
    tile.word[threadIdx.x] = words[pair / each] * N;
  }
  __syncthreads();
  const int first = own_first_pair();
  u32 number[SPAN], start[SPAN];
  EACH_PAIR(j) number[j] = tile.permutation[first + j], start[j] = tile.word[first + j];

  // A column of the span's permuted words. All its positions are loaded first, so that the loads overlap.
  const auto gather = [&](int column, float* v) {
    u32 at[SPAN];
    EACH_PAIR(j) at[j] = Permutation{permutations, number[j]}[column];
    EACH_PAIR(j) v[j] = llr[start[j] + at[j]];
  };
  // Each half of a warp has 16 neighbouring columns of one span.
#pragma unroll 1
  for (int column = own_input(); column < PADDED(N); column += SHARERS) {
    float v[SPAN];
    gather(column < N ? column : 0, v);
    EACH_PAIR(j) {
      const u32 bits = __ballot_sync(FULL_MASK, v[j] < 0.0f) >> (threadIdx.x & 16);
      if (column % 16 == 0 && column < N) reinterpret_cast<unsigned short*>(tile.hard[first + j])[column / 16] = bits;
    }
  }
  __syncthreads();  // The hard decisions exist.

#if WIDTH
  Sums<WIDTH> soft(weights);
  soft.add_computed(tile, N, [&](int column, float* v) {
    gather(column, v);
    EACH_PAIR(j) v[j] = input(false, true, false, v[j], 0);
  });
  Sums<WIDTH> syndrome(soft.next_layer());
  syndrome.add_computed(tile, ROWS, [&](int row, float* v) {
    EACH_PAIR(j) v[j] = input(false, false, false, 0.0f, parity(checks, row, tile.hard[first + j]));
  });
  soft.store(tile.held, 1.0f);
  syndrome.store(tile.held + PADDED(WIDTH), 1.0f);
  Layers<HIDDEN>::First sums(syndrome.next_layer());
  __syncthreads();  // Both projections exist.

  // Source 0 is the permutation's embedding q, and 1 and 2 are l and s.
  const auto load = [&](int source, int d, float* v) {
    if (source == 0) {
      EACH_PAIR(j) v[j] = embeddings[number[j] * WIDTH + d];
    } else {
      const float4* from = tile.held[(source - 1) * PADDED(WIDTH) + d] + first / 4;
      unpack(from[0], from[1], v);
    }
  };
  sums.add_computed(tile, PARTS * WIDTH, [&](int i, float* v) {
    const int* part = parts + 3 * (i / WIDTH);
    const int left = part[0], right = part[1], operation = part[2];
    float other[SPAN];
    load(left, i % WIDTH, v);
    load(right, i % WIDTH, other);
    EACH_PAIR(j) v[j] = combine(operation, v[j], other[j]);
  });
  sums.add_offsets(tile, offsets);
#else
  Layers<HIDDEN>::First sums(weights);
  sums.add_computed(tile, INPUTS, [&](int i, float* v) {
    const int column = i < N ? i : own[i - N];
    const int row = i < N ? owner[i] : i - N;
    gather(column < 0 ? 0 : column, v);
    u32 failed[SPAN];
    EACH_PAIR(j) failed[j] = parity(checks, row < 0 ? 0 : row, tile.hard[first + j]);
    EACH_PAIR(j) v[j] = input(true, i < N, column >= 0 && row >= 0, v[j], failed[j]);
  });
#endif
  const float score = Layers<HIDDEN>::after(tile, sums, slope);
  if (threadIdx.x < PAIRS && mine < pairs) scores[mine] = score;
}
