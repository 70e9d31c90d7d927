// The stand-in for cuBLAS: a column-major matrix product (SGEMM) with the argument checks of BLAS, deferred on the
// handle's stream like any kernel.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <unistd.h>

#include "machine.h"

namespace {
enum { SUCCESS = 0, NOT_INITIALIZED = 1, INVALID_VALUE = 7, EXECUTION_FAILED = 13 };
struct Handle {
  const void* context;
  void* stream;
};
std::atomic<int> handles;

struct LeakCheck {
  ~LeakCheck() {
    if (handles > 0) {
      fprintf(stderr, "stand-in: a cuBLAS handle was never destroyed\n");
      _exit(70);
    }
  }
} leak_check;

bool holds(const float* matrix, int rows, int columns, int leading) {
  return on_device(reinterpret_cast<uintptr_t>(matrix), sizeof(float) * ((size_t)(columns - 1) * leading + rows));
}
}  // namespace

extern "C" {
// Stricter than cuBLAS, which would quietly take GPU 0 where the thread has no context.
int cublasCreate_v2(Handle** handle) {
  if (!current_context()) return NOT_INITIALIZED;
  *handle = new Handle{current_context(), nullptr};
  handles++;
  return SUCCESS;
}
int cublasDestroy_v2(Handle* handle) { delete handle; handles--; return SUCCESS; }
int cublasSetStream_v2(Handle* handle, void* stream) { handle->stream = stream; return SUCCESS; }
int cublasGetVersion_v2(Handle*, int* version) { *version = 129900; return SUCCESS; }
int cublasGetPointerMode_v2(Handle*, int* mode) { *mode = 0; return SUCCESS; }

int cublasSgemm_v2(Handle* handle, int transpose_a, int transpose_b, int m, int n, int k, const float* alpha, const float* a,
                   int lda, const float* b, int ldb, const float* beta, float* c, int ldc) {
  const int a_rows = transpose_a ? k : m, a_columns = transpose_a ? m : k;
  const int b_rows = transpose_b ? n : k, b_columns = transpose_b ? k : n;
  if (std::min({m, n, k}) < 1 || lda < a_rows || ldb < b_rows || ldc < m) return INVALID_VALUE;
  if (handle->context != current_context()) return EXECUTION_FAILED;
  if (setting("STANDIN_CUBLAS_STATUS", 0)) return setting("STANDIN_CUBLAS_STATUS", 0);
  // The product that checks whether cuBLAS works is tiny, and always runs.
  if (setting("STANDIN_INSTANT", 0) && m * n > 2) return SUCCESS;
  const int result = enqueue(handle->stream, [=, scale = *alpha * setting("STANDIN_CUBLAS_FACTOR", 1), keep = *beta] {
    if (!holds(a, a_rows, a_columns, lda) || !holds(b, b_rows, b_columns, ldb) || !holds(c, m, n, ldc)) {
      return fault("a GEMM operand lies outside device memory");
    }
    count_traffic(sizeof(float) * ((size_t)m * k + (size_t)k * n + (size_t)m * n));
    for (size_t j = 0; j < (size_t)n; j++) {
      for (size_t i = 0; i < (size_t)m; i++) {
        float sum = 0;
        for (size_t l = 0; l < (size_t)k; l++) sum += a[transpose_a ? i * lda + l : l * lda + i] * b[transpose_b ? l * ldb + j : j * ldb + l];
        c[j * ldc + i] = scale * sum + (keep == 0 ? 0 : keep * c[j * ldc + i]);
      }
    }
  });
  return result == 0 ? SUCCESS : EXECUTION_FAILED;
}
}
