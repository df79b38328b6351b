# A stand-in for apache/kafka where no image can be pulled: Kafka's jars on any image with bash and Java 17.
ARG BASE_IMAGE
FROM ${BASE_IMAGE}
RUN useradd --system appuser \
  && mkdir -p /opt/kafka/config /var/lib/kafka/data /mnt/shared/config \
  && chown -R appuser /opt/kafka /var/lib/kafka
COPY jars /opt/kafka/libs
COPY run log4j2.yaml /etc/kafka/docker/
COPY log4j2.yaml /etc/kafka/docker/tools-log4j2.yaml
USER appuser
VOLUME /var/lib/kafka/data
CMD ["bash", "/etc/kafka/docker/run"]
