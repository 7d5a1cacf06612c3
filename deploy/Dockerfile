# From the top of an unpacked release archive: docker build -f deploy/Dockerfile -t qwatch .
FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 --home-dir /var/lib/qwatch --create-home qwatch
COPY bin /opt/qwatch/bin
COPY lib /opt/qwatch/lib
COPY config /opt/qwatch/config
USER 10001
WORKDIR /var/lib/qwatch
VOLUME /var/lib/qwatch
ENV JAVA_OPTS=-XX:MaxRAMPercentage=50
EXPOSE 9464
ENTRYPOINT ["/opt/qwatch/bin/qwatch"]
CMD ["--help"]
