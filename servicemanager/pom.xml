<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.jbinder</groupId>
    <artifactId>jbinder-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jbinder-servicemanager</artifactId>
  <name>JBinder Service Manager</name>
  <description>Handle 0: names, access rules, starting and binding services.</description>

  <properties>
    <module.name>io.jbinder.servicemanager</module.name>
    <module.internal>false</module.internal>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.jbinder</groupId>
      <artifactId>jbinder-engine</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.jbinder</groupId>
        <artifactId>jbinder-aidl-maven-plugin</artifactId>
        <version>${project.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>compile</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <!-- The library's last module checks the public API of them all against the releases. -->
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <skip>${quick}</skip>
          <oldVersion>
            <file>
              <path>${project.basedir}/../config/api/592478a.jar</path>
            </file>
          </oldVersion>
          <newVersions>
            <configurationFile>
              <path>${project.basedir}/../parcel/target/jbinder-parcel-${project.version}.jar</path>
            </configurationFile>
            <configurationFile>
              <path>${project.basedir}/../engine/target/jbinder-engine-${project.version}.jar</path>
            </configurationFile>
            <configurationFile>
              <path>${project.basedir}/../servicemanager/target/jbinder-servicemanager-${project.version}.jar</path>
            </configurationFile>
          </newVersions>
          <parameter>
            <excludes>
              <exclude>io.jbinder.*.internal</exclude>
            </excludes>
            <onlyModified>true</onlyModified>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>cmp</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
