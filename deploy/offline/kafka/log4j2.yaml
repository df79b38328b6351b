Configuration:
  Appenders:
    Console:
      name: out
      PatternLayout: { pattern: '%d %p %m%n' }
  Loggers:
    Root:
      level: WARN
      AppenderRef: [{ ref: out }]
    Logger: [{ name: kafka.server.KafkaRaftServer, level: INFO }]
