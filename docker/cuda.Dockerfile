# docker build -f docker/cuda.Dockerfile -t perm2vec:cuda . && docker run --gpus all perm2vec:cuda verify
FROM maven:3.9-eclipse-temurin-25 AS build
COPY . /src
RUN /src/scripts/release

# The runtime image has NVRTC and cuBLAS; the driver comes from the host.
FROM nvidia/cuda:12.9.1-runtime-ubuntu24.04
RUN apt-get update && apt-get install -y --no-install-recommends fontconfig fonts-dejavu-core && rm -rf /var/lib/apt/lists/*
ENV JAVA_HOME=/opt/java/openjdk
COPY --from=build /opt/java/openjdk /opt/java/openjdk
COPY --from=build /src/target/release/perm2vec /opt/perm2vec
WORKDIR /data
ENTRYPOINT ["/opt/perm2vec/bin/perm2vec"]
