// Writes a network's inputs, which Inputs.java defines, into the tile of fused.cu.
#pragma once
#include "tile.cuh"

// Computes inputs, a chunk at a time. Neighbouring threads take neighbouring pairs, and a pair has TEAM threads.
struct Inputs {
  static constexpr int TEAM = BLOCK / PAIRS;
  Tile& tile;
  const Permutation permutation;
  const float* __restrict__ word;
  const int pair = threadIdx.x % PAIRS, member = threadIdx.x / PAIRS;
  // The word's compact inputs, as if no row owned a column, with the signs of its LLRs. Null unless `prepare` found room.
  const float* prepared = nullptr;

  __device__ float& at(int place) const { return reinterpret_cast<float*>(tile.in.chunk[place])[pair]; }

  // A column's input is the same for all of a word's pairs. So it is computed once, if the tile's `count` words fit in the
  // rows of the chunk that follow the columns. This thread's word is number `own` of them.
  __device__ void prepare(const float* __restrict__ llr, const int* __restrict__ words, int count, int own) {
    constexpr int USED = (N + 7) / 8 * 8;
    if (USED >= CHUNK || count > (CHUNK - USED) * PAIRS / N) return;
    float* values = reinterpret_cast<float*>(tile.in.chunk) + USED * PAIRS;
    for (u32 i = threadIdx.x; i < count * N; i += BLOCK) {
      const float value = llr[(u32)words[i / N] * N + i % N], x = input(true, true, false, value, 0);
      values[i] = value < 0.0f ? -x : x;
    }
    prepared = values + own * N;
    __syncthreads();
  }

  // Permutes some columns of `values`. Each step is taken for all, so that the loads overlap.
  template <int COUNT> __device__ void gather(const float* values, const u32* column, float* v) const {
    unsigned short found[COUNT];
#if DEGREE
    // This repeats Permutation's map on purpose: it has no branch, and is cut into steps whose loads overlap. Modulo
    // ORDER, a number equals the sum of its digits in base N.
    u32 power[COUNT];
    const u32 line = permutation.number / ORDER;
    EACH(j, COUNT) power[j] = (column[j] << line % DEGREE) + permutation.number % ORDER;
    EACH(j, COUNT) power[j] = power[j] % N + power[j] / N;
    EACH(j, COUNT) power[j] = column[j] == ORDER ? ORDER : least(power[j], power[j] - ORDER);
    EACH(j, COUNT) found[j] = permutation.table[power[j]];
    loaded();
    EACH(j, COUNT) found[j] = (permutation.table + N)[found[j] ^ line / DEGREE];
#else
    EACH(j, COUNT) found[j] = permutation[column[j]];
#endif
    loaded();
    EACH(j, COUNT) v[j] = values[found[j]];
    loaded();
  }

  // Decides the columns from `from` to `end`, and writes those of the chunk at `from` as if no row owned them.
  __device__ void columns(int from, int end) const {
#pragma unroll 1
    for (int first = from + 8 * member; first < end; first += 8 * TEAM) {
      u32 column[8], bits = 0;
      float v[8];
      EACH(j, 8) column[j] = N % 8 ? least(first + j, N - 1) : first + j;
      gather<8>(prepared ? prepared : word, column, v);
      EACH(j, 8) bits |= (v[j] < 0.0f) << j;
      reinterpret_cast<unsigned char*>(tile.in.hard[pair])[first / 8] = bits;
      if (N > CHUNK && first >= from + CHUNK) continue;
      if (!prepared) EACH(j, 8) v[j] = input(!WIDTH, true, false, v[j], 0);
      EACH(j, 8) at(first - from + j) = fabsf(v[j]);
    }
  }

  // As `parity`, for COUNT rows from `first` on. The last row stands in for any beyond it.
  template <int COUNT> __device__ void parities(const uint2* __restrict__ checks, u32 first, u32* failed) const {
    u32 sum[COUNT] = {}, bits[COUNT];
    for (int e = 0; e < CHECK_ENTRIES; e++) {
      uint2 entry[COUNT];
      EACH(j, COUNT) entry[j] = checks[e * ROWS + least<u32>(first + j, ROWS - 1)];
      loaded();
      EACH(j, COUNT) bits[j] = tile.in.hard[pair][entry[j].x];
      loaded();
      EACH(j, COUNT) sum[j] ^= bits[j] & entry[j].y;
    }
    EACH(j, COUNT) failed[j] = __popc(sum[j]) & 1;
  }

  // Writes the paper's inputs for the chunk of rows at `from`.
  __device__ void syndrome(const uint2* __restrict__ checks, int from) const {
#pragma unroll 1
    for (int first = from + 4 * member; first < least(from + CHUNK, ROWS); first += 4 * TEAM) {
      u32 failed[4];
      parities<4>(checks, first, failed);
      EACH(j, 4) at(first - from + j) = input(false, false, false, 0.0f, failed[j]);
    }
  }

  // Writes the rows' compact inputs that lie in the chunk at `from`, and pads them to a multiple of four inputs. A row's own
  // column holds 2e so far, and gets (1 - 2s)(1 - e).
  __device__ void rows(const uint2* __restrict__ checks, const int* __restrict__ own, int from) const {
    constexpr int COUNT = 5;
#pragma unroll 1
    for (u32 first = COUNT * member; first < ROWS + (-INPUTS & 3); first += COUNT * TEAM) {
      u32 owned[COUNT], column[COUNT], failed[COUNT];
      float llr[COUNT], twice[COUNT];
      EACH(j, COUNT) owned[j] = first + j < ROWS ? own[first + j] : -1;
      bool needed = INPUTS <= CHUNK;
      EACH(j, COUNT) needed |= N + first + j - from < CHUNK || owned[j] - from < CHUNK;
      if (!needed) continue;
      parities<COUNT>(checks, first, failed);
      EACH(j, COUNT) column[j] = least<u32>(owned[j], N - 1);
      EACH(j, COUNT) twice[j] = owned[j] - from < CHUNK ? at(owned[j] - from) : 0.0f;
      gather<COUNT>(word, column, llr);
      EACH(j, COUNT) {
        const u32 place = N + first + j - from;
        if (place < CHUNK) at(place) = input(true, false, owned[j] < N, llr[j], failed[j]);
        if (owned[j] - from < CHUNK) at(owned[j] - from) = (1.0f - 2.0f * failed[j]) * (1.0f - 0.5f * twice[j]);
      }
    }
  }
};
