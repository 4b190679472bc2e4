<?xml version="1.0" encoding="UTF-8"?>
<!-- Prints all that reaches SLF4J, so that a test sees whether the library has logged there. -->
<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%level %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="com.tngtech" level="WARN"/>
  <logger name="io.grpc" level="WARN"/>
  <root level="TRACE">
    <appender-ref ref="out"/>
  </root>
</configuration>
