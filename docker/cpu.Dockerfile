# docker build -f docker/cpu.Dockerfile -t perm2vec:cpu .
FROM maven:3.9-eclipse-temurin-25 AS build
COPY . /src
RUN /src/scripts/release

FROM eclipse-temurin:25-jre
COPY --from=build /src/target/release/perm2vec /opt/perm2vec
WORKDIR /data
ENTRYPOINT ["/opt/perm2vec/bin/perm2vec"]
