# docker build -f docker/cpu.Dockerfile -t perm2vec:cpu .
FROM maven:3.9-eclipse-temurin-25 AS build
COPY . /src
RUN /src/scripts/release --no-archives

FROM eclipse-temurin:25-jre
COPY --from=build /src/target/release/perm2vec /opt/perm2vec
COPY docker/entrypoint.sh /opt/perm2vec/bin/
# The first start writes the class-data archive, which a container would otherwise write again each time.
RUN /opt/perm2vec/bin/perm2vec --version && test -s /opt/perm2vec/lib/perm2vec.jsa && chmod a+r /opt/perm2vec/lib/perm2vec.jsa
WORKDIR /data
ENTRYPOINT ["/opt/perm2vec/bin/entrypoint.sh"]
