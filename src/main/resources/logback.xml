<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss'Z',UTC} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.qwatch" level="${QWATCH_LOG:-INFO}"/>
  <!-- Kafka reports every retry with a stack trace; qwatch says in one line what matters. -->
  <logger name="org.apache.kafka" level="${QWATCH_KAFKA_LOG:-OFF}"/>
  <logger name="kafka" level="${QWATCH_KAFKA_LOG:-OFF}"/>
  <logger name="state.change.logger" level="${QWATCH_KAFKA_LOG:-OFF}"/>
  <logger name="io.micrometer.core.instrument.binder.kafka" level="${QWATCH_KAFKA_LOG:-OFF}"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
