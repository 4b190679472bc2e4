<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>dist</id>

  <fileSets>
    <fileSet>
      <directory>src/dist/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>src/dist/systemd</directory>
      <outputDirectory>systemd</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>

  <files>
    <file>
      <source>${project.build.directory}/agrona-agents.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>

  <dependencySets>
    <!-- The library and what it needs: `jbinder classpath` prints this folder. -->
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>io.jbinder:jbinder-platform</include>
        <include>io.jbinder:jbinder-parcel</include>
        <include>io.jbinder:jbinder-engine</include>
        <include>io.jbinder:jbinder-servicemanager</include>
        <include>org.jspecify:jspecify</include>
      </includes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib/tools</outputDirectory>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <excludes>
        <exclude>io.jbinder:jbinder-parcel</exclude>
        <exclude>io.jbinder:jbinder-engine</exclude>
        <exclude>io.jbinder:jbinder-servicemanager</exclude>
        <exclude>org.jspecify:jspecify</exclude>
        <exclude>org.agrona:agrona</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
