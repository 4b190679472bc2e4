<?xml version="1.0" encoding="UTF-8"?>
<!--
  The part of Agrona that runs an agent, for users of BinderProcess.asAgent(). The whole of it, ahead on a class path,
  would break an application that brings another version. Maven settles that for its users; a folder of jars cannot.
-->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>agents</id>
  <includeBaseDirectory>false</includeBaseDirectory>

  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.agrona:agrona</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>org/agrona/ErrorHandler.class</include>
          <include>org/agrona/concurrent/*Agent*.class</include>
          <include>org/agrona/concurrent/*IdleStrategy*.class</include>
        </includes>
        <excludes>
          <exclude>**/Controllable*</exclude>
          <exclude>**/Dynamic*</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
