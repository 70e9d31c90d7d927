// The part of CUDA C++ that the kernels use, for a host compiler.
#pragma once
#include "standin.h"

#define __global__
#define __device__
#define __shared__ static
#define __launch_bounds__(...)

struct alignas(8) float2 { float x, y; };
struct alignas(8) int2 { int x, y; };
struct alignas(8) uint2 { unsigned x, y; };
struct alignas(8) ushort4 { unsigned short x, y, z, w; };
struct alignas(16) float4 { float x, y, z, w; };
struct alignas(16) int4 { int x, y, z, w; };
struct alignas(16) uint4 { unsigned x, y, z, w; };

#define fmaf __builtin_fmaf
#define fminf __builtin_fminf
#define fmaxf __builtin_fmaxf
#define fabsf __builtin_fabsf
#define sqrtf __builtin_sqrtf
#define __popc __builtin_popcount
#define __ffs __builtin_ffs

inline unsigned __float_as_uint(float x) { return __builtin_bit_cast(unsigned, x); }
inline float __uint_as_float(unsigned x) { return __builtin_bit_cast(float, x); }

inline void __syncthreads() { standin_block_barrier(0); }
inline int __syncthreads_or(int value) { return standin_block_barrier(value); }
inline void __syncwarp(unsigned mask) { standin_warp_exchange(mask, 0); }

__attribute__((no_sanitize("kernel-address"))) inline unsigned __ballot_sync(unsigned mask, int predicate) {
  const unsigned long long* lanes = standin_warp_exchange(mask, predicate != 0);
  unsigned bits = 0;
  for (int lane = 0; lane < 32; lane++) bits |= (unsigned)lanes[lane] << lane;
  return bits;
}

template <class T>
__attribute__((no_sanitize("kernel-address"))) T __shfl_xor_sync(unsigned mask, T value, int step) {
  return (T)standin_warp_exchange(mask, (unsigned long long)value)[threadIdx.x % 32 ^ step];
}

template <class T> constexpr bool is_pointer = false;
template <class T> constexpr bool is_pointer<T*> = true;

template <auto Kernel> struct Entry;
template <class... A, void (*Kernel)(A...)> struct Entry<Kernel> {
  template <int... I> struct Places {
    __attribute__((no_sanitize("kernel-address"))) static void invoke(void** arguments) { Kernel(*(A*)arguments[I]...); }
  };
  static constexpr unsigned sizes[] = {sizeof(A)...};
  static constexpr bool pointers[] = {is_pointer<A>...};
  static constexpr KernelEntry bounded(unsigned threads, int = 0) {
    return {Places<__integer_pack((int)sizeof...(A))...>::invoke, sizeof...(A), sizes, pointers, threads};
  }
};
