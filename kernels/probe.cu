// The least that proves a GPU: it compiles, loads, runs and returns a value.
extern "C" __global__ void __launch_bounds__(128)
probe(int value, int* out) {
  if (threadIdx.x == 0) *out = value + 1;
}
