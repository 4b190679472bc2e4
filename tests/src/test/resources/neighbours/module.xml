<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project with two dependencies, which the test fills in. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>demo</groupId>
  <artifactId>@name@</artifactId>
  <version>1</version>

  <repositories>
    <repository>
      <id>cache</id>
      <url>${cache}</url>
    </repository>
  </repositories>
  <pluginRepositories>
    <pluginRepository>
      <id>cache</id>
      <url>${cache}</url>
    </pluginRepository>
  </pluginRepositories>

  <properties>
    <mdep.outputFile>classpath</mdep.outputFile>
  </properties>

  <dependencies>@dependencies@</dependencies>
</project>
