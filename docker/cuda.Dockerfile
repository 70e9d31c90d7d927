# docker build -f docker/cuda.Dockerfile -t perm2vec:cuda . && docker run --gpus all perm2vec:cuda verify --backend cuda --scorer cuda
FROM maven:3.9-eclipse-temurin-25 AS build
COPY . /src
RUN /src/scripts/release --no-archives

# The runtime image has NVRTC and cuBLAS; the driver comes from the host.
FROM nvidia/cuda:12.9.1-runtime-ubuntu24.04
# Any CUDA 12 driver runs the kernels. The base image demands 12.9 of a GeForce, and its forward-compatibility libraries would
# replace an older driver's own, which fails on a GeForce with error 804.
ENV NVIDIA_REQUIRE_CUDA="cuda>=12.0"
RUN apt-get update && apt-get install -y --no-install-recommends fontconfig fonts-dejavu-core \
  && rm -rf /var/lib/apt/lists/* /usr/local/cuda/compat
ENV JAVA_HOME=/opt/java/openjdk
COPY --from=build /opt/java/openjdk /opt/java/openjdk
COPY --from=build /src/target/release/perm2vec /opt/perm2vec
COPY docker/entrypoint.sh /opt/perm2vec/bin/
# The first start writes the class-data archive, which a container would otherwise write again each time.
RUN /opt/perm2vec/bin/perm2vec --version && test -s /opt/perm2vec/lib/perm2vec.jsa && chmod a+r /opt/perm2vec/lib/perm2vec.jsa
WORKDIR /data
ENTRYPOINT ["/opt/perm2vec/bin/entrypoint.sh"]
