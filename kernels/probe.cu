// The smallest test of a GPU: this must compile, load, run and return a value.
extern "C" __global__ void __launch_bounds__(128)
probe(int value, int* out) {
  if (threadIdx.x == 0) *out = value + 1;
}
