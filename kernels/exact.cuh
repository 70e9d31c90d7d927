// Arithmetic that must give the same bits as the CPU. It repeats Exact.java and Philox.java operation for operation.
// Everything is compiled with --fmad=false, so the only fused operations are those written as FMA.
#pragma once

#ifndef FMA
#define FMA(a, b, c) fmaf(a, b, c)
#endif

typedef unsigned int u32;
typedef unsigned long long u64;

#define WARP 32
#define FULL_MASK 0xffffffffu
#define LLR_LIMIT 64.0f

__device__ inline float clamp_llr(float llr) { return fminf(fmaxf(llr, -LLR_LIMIT), LLR_LIMIT) + 0.0f; }

__device__ inline float exact_exp(float x) {
  const float rounded = FMA(x, 1.442695f, 12582912.0f);
  const float k = rounded - 12582912.0f;
  const float r = FMA(k, 2.1219444e-4f, FMA(k, -0.6933594f, x));
  float p = FMA(r, 1.0f / 720, 1.0f / 120);
  p = FMA(p, r, 1.0f / 24);
  p = FMA(p, r, 1.0f / 6);
  p = FMA(p, r, 0.5f);
  p = FMA(p, r, 1.0f);
  p = FMA(p, r, 1.0f);
  return __uint_as_float(__float_as_uint(p) + (__float_as_uint(rounded) << 23));
}

__device__ inline float exact_log(float x) {
  const u32 bits = __float_as_uint(x);
  const int exponent = (int)(bits - 0x3f3504f3u) >> 23;
  const float m = __uint_as_float(bits - ((u32)exponent << 23));
  const float s = (m - 1.0f) / (m + 1.0f);
  const float z = s * s;
  float p = FMA(z, 2.0f / 9, 2.0f / 7);
  p = FMA(p, z, 2.0f / 5);
  p = FMA(p, z, 2.0f / 3);
  p = FMA(p, z, 2.0f);
  return FMA((float)exponent, 0.6931472f, p * s);
}

// Below 1 exactly when the LLR is negative.
__device__ inline float exact_ratio(float llr) {
  const float x = clamp_llr(llr);
  const float ratio = exact_exp(x);
  return x < 0 ? fminf(ratio, __uint_as_float(0x3f7fffffu)) : ratio;
}

__device__ inline uint4 philox(u64 key, u32 block, u32 stream, u64 index) {
  uint4 c = {block, stream, (u32)index, (u32)(index >> 32)};
  u32 k0 = (u32)key;
  u32 k1 = (u32)(key >> 32);
#pragma unroll
  for (int round = 0; round < 10; round++) {
    const u64 p0 = (u64)0xD2511F53u * c.x;
    const u64 p1 = (u64)0xCD9E8D57u * c.z;
    c = uint4{(u32)(p1 >> 32) ^ c.y ^ k0, (u32)p1, (u32)(p0 >> 32) ^ c.w ^ k1, (u32)p0};
    k0 += 0x9E3779B9u;
    k1 += 0xBB67AE85u;
  }
  return c;
}
