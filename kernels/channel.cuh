// Random codewords and their LLRs; Transmitter.java and GaussianNoise.java define the layout of the random stream.
#pragma once
#include "common.cuh"

#define NOISE_STREAM 0
#define MESSAGE_STREAM 1
#define SELECTION_STREAM 2
#define NOISE_BLOCKS ((N + 3) / 4)

// The words of a launch go to every `step`th slot of the batch from `offset` on. With `only_codewords`, they replace only words that
// arrived as codewords.
#define SLOTS u32 offset, u32 step, int only_codewords, const unsigned char* __restrict__ zero_syndrome

// One thread for each 32 bits of each codeword. The generator is [MESSAGE, WORDS].
extern "C" __global__ void __launch_bounds__(BLOCK)
encode(const u32* __restrict__ generator, u64 key, u64 first, int count, SLOTS, int zero, u32* __restrict__ sent) {
  const u64 word = thread_number() / WORDS, slot = offset + word * step;
  const int j = thread_number() % WORDS;
  if (word >= (u64)count || (only_codewords && !zero_syndrome[slot])) return;
  u32 sum = 0;
  for (int block = 0; !zero && block * 128 < MESSAGE; block++) {
    const uint4 r = philox(key, block, MESSAGE_STREAM, first + word);
    for (int i = 0; i < 128 && block * 128 + i < MESSAGE; i++) {
      const u32 bits = i < 32 ? r.x : i < 64 ? r.y : i < 96 ? r.z : r.w;
      sum ^= generator[(u64)(block * 128 + i) * WORDS + j] & (0u - (bits >> i % 32 & 1));
    }
  }
  sent[slot * WORDS + j] = sum;
}

__device__ inline float2 box_muller(u32 length, u32 turn) {
  const float u = FMA((float)(length >> 8), 0x1p-24f, FMA((float)(length & 255), 0x1p-32f, 0x1p-33f));
  const float magnitude = sqrtf(exact_log(u) * -2.0f);
  const float radius = turn >> 31 ? -magnitude : magnitude;
  const float x = (float)(int)(turn << 2) * 0x1.921fb6p-32f;
  const float z = x * x;
  const float sine = FMA(FMA(FMA(FMA(z, 1.0f / 362880, -1.0f / 5040), z, 1.0f / 120), z, -1.0f / 6), z, 1.0f) * x;
  const float cosine = FMA(FMA(FMA(FMA(z, 1.0f / 40320, -1.0f / 720), z, 1.0f / 24), z, -0.5f), z, 1.0f);
  return turn >> 30 & 1 ? float2{radius * sine, radius * cosine} : float2{radius * cosine, radius * sine};
}

// The deviates of one Philox block.
__device__ inline float4 normals(u64 key, int block, u64 word) {
  const uint4 r = philox(key, block, NOISE_STREAM, word);
  const float2 low = box_muller(r.x, r.y);
  const float2 high = box_muller(r.z, r.w);
  return float4{low.x, low.y, high.x, high.y};
}

__device__ inline float part(float4 four, int j) { return j == 0 ? four.x : j == 1 ? four.y : j == 2 ? four.z : four.w; }

// A channel has one thread for each Philox block, which gives four positions a quarter of the word apart.
struct Place {
  u64 word, slot;
  int block;

  __device__ Place(u32 offset, u32 step) : word(thread_number() / NOISE_BLOCKS), slot(offset + word * step), block(thread_number() % NOISE_BLOCKS) {}

  // `rule(j, level)` gives the LLR of the thread's position j, from 0 to 3, at which `level` was sent.
  template <typename Rule>
  __device__ void write(const u32* __restrict__ sent, float mean, float* __restrict__ llr, Rule rule) const {
#pragma unroll
    for (int j = 0; j < 4; j++) {
      const int i = j * NOISE_BLOCKS + block;
      if (i < N) llr[slot * N + i] = rule(j, sent[slot * WORDS + i / 32] >> i % 32 & 1 ? -mean : mean);
    }
  }
};

// The channel of Awgn.java.
extern "C" __global__ void __launch_bounds__(BLOCK)
add_noise(const u32* __restrict__ sent, u64 key, u64 first, int count, SLOTS, float mean, float spread, float* __restrict__ llr) {
  const Place at(offset, step);
  if (at.word >= (u64)count || (only_codewords && !zero_syndrome[at.slot])) return;
  const float4 noise = normals(key, at.block, first + at.word);
  at.write(sent, mean, llr, [&](int j, float level) { return FMA(part(noise, j), spread, level); });
}

// The channel of BinarySymmetric.java: the hard decisions of Gaussian noise.
extern "C" __global__ void __launch_bounds__(BLOCK)
slice(const u32* __restrict__ sent, u64 key, u64 first, int count, SLOTS, float mean, float spread, float magnitude, float* __restrict__ llr) {
  const Place at(offset, step);
  if (at.word >= (u64)count || (only_codewords && !zero_syndrome[at.slot])) return;
  const float4 noise = normals(key, at.block, first + at.word);
  at.write(sent, mean, llr, [&](int j, float level) { return FMA(part(noise, j), spread, level) < 0.0f ? -magnitude : magnitude; });
}

// The channel of Rayleigh.java.
extern "C" __global__ void __launch_bounds__(BLOCK)
fade(const u32* __restrict__ sent, u64 key, u64 first, int count, SLOTS, float mean, float spread, float* __restrict__ llr) {
  const Place at(offset, step);
  if (at.word >= (u64)count || (only_codewords && !zero_syndrome[at.slot])) return;
  const float4 noise = normals(key, at.block, first + at.word);
  const float4 real = normals(key ^ 0x9e3779b97f4a7c15ull, at.block, first + at.word);
  const float4 imaginary = normals(key ^ 0xc2b2ae3d27d4eb4full, at.block, first + at.word);
  at.write(sent, mean, llr, [&](int j, float level) {
    const float power = 0.5f * FMA(part(real, j), part(real, j), part(imaginary, j) * part(imaginary, j));
    return FMA(sqrtf(power), part(noise, j) * spread, power * level);
  });
}
