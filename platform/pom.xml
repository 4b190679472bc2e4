<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.jbinder</groupId>
    <artifactId>jbinder-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jbinder-platform</artifactId>
  <name>JBinder Platform</name>
  <description>Raw memory, system calls and threads, with private copies of Agrona, Chronicle and jffi.</description>

  <properties>
    <module.name>io.jbinder.platform</module.name>
    <jffi.version>1.4.7</jffi.version>
    <own>io.jbinder.platform.internal</own>
    <beside.loader>${project.build.outputDirectory}/io/jbinder/platform/internal/os</beside.loader>
  </properties>

  <dependencies>
    <!--
      The one that users inherit, for BinderProcess.asAgent(). It is declared at the bottom of the tree, so that Maven
      prefers any Agrona that the application brings. The library itself runs on the private copy.
    -->
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
      <version>2.6.0</version>
    </dependency>
    <dependency>
      <groupId>net.openhft</groupId>
      <artifactId>chronicle-bytes</artifactId>
      <version>2026.4</version>
      <optional>true</optional>
      <exclusions>
        <!-- Telemetry, and a second foreign-function layer that arenas never reach. -->
        <exclusion>
          <groupId>net.openhft</groupId>
          <artifactId>chronicle-analytics</artifactId>
        </exclusion>
        <exclusion>
          <groupId>net.openhft</groupId>
          <artifactId>posix</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.github.jnr</groupId>
      <artifactId>jffi</artifactId>
      <version>${jffi.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- Together these silence javac's warning at each mention of sun.misc.Unsafe. -->
          <forceLegacyJavacApi>true</forceLegacyJavacApi>
          <compilerArgs combine.children="append">
            <arg>-XDignore.symbol.file</arg>
            <!-- Chronicle's manifest lists jars that do not lie beside it. -->
            <arg>-Xlint:-path</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <!-- What JffiLoader reads. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>jffi-classes</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifact>com.github.jnr:jffi:${jffi.version}</artifact>
              <stripVersion>true</stripVersion>
              <outputDirectory>${beside.loader}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>jffi-stubs</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifact>com.github.jnr:jffi:${jffi.version}:jar:native</artifact>
              <includes>jni/x86_64-Linux/*,jni/aarch64-Linux/*</includes>
              <overWriteReleases>true</overWriteReleases>
              <outputDirectory>${beside.loader}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The jar is made and shaded early, so that the other modules get it under mvn compile or mvn test too. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>none</phase>
          </execution>
          <execution>
            <id>early-jar</id>
            <phase>compile</phase>
            <goals>
              <goal>jar</goal>
            </goals>
            <configuration>
              <forceCreation>true</forceCreation>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <id>private-copies</id>
            <phase>compile</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <includes>
                  <include>org.agrona:*</include>
                  <include>net.openhft:*</include>
                  <include>org.slf4j:*</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/services/**</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>org/agrona/UnsafeApi.class</exclude>
                    <exclude>net/openhft/chronicle/core/io/BackgroundResourceReleaser*.class</exclude>
                    <exclude>org/slf4j/LoggerFactory*.class</exclude>
                    <exclude>net/openhft/chronicle/core/cleaner/CleanerServiceLocator*.class</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <manifestEntries>
                    <Automatic-Module-Name>${module.name}</Automatic-Module-Name>
                  </manifestEntries>
                </transformer>
              </transformers>
              <relocations>
                <!-- Stand-ins. The first pattern that matches wins. -->
                <relocation>
                  <pattern>org.agrona.UnsafeApi</pattern>
                  <shadedPattern>${own}.vendor.AgronaMemory</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.slf4j.LoggerFactory</pattern>
                  <shadedPattern>${own}.vendor.NoLoggers</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>net.openhft.chronicle.core.cleaner.CleanerServiceLocator</pattern>
                  <shadedPattern>${own}.vendor.NoBufferCleaner</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>net.openhft.chronicle.core.io.BackgroundResourceReleaser</pattern>
                  <shadedPattern>${own}.vendor.NoReleaser</shadedPattern>
                </relocation>
                <!-- The private copies. -->
                <relocation>
                  <pattern>org.agrona</pattern>
                  <shadedPattern>${own}.shaded.agrona</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>net.openhft</pattern>
                  <shadedPattern>${own}.shaded.openhft</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.slf4j</pattern>
                  <shadedPattern>${own}.shaded.slf4j</shadedPattern>
                </relocation>
                <!-- Chronicle neither loads a stray file of properties nor obeys the settings of the application's copy. -->
                <relocation>
                  <pattern>^(\.\./)?system\.properties$</pattern>
                  <shadedPattern>jbinder.chronicle.properties</shadedPattern>
                  <rawString>true</rawString>
                </relocation>
                <relocation>
                  <pattern>^(chronicle\.(post)?init\.runnable|jvm\.resource\.tracing|project\.build\.directory)$</pattern>
                  <shadedPattern>jbinder.$1</shadedPattern>
                  <rawString>true</rawString>
                </relocation>
                <!-- It makes no folders of these names. -->
                <relocation>
                  <pattern>^(tmp|target)$</pattern>
                  <shadedPattern>.</shadedPattern>
                  <rawString>true</rawString>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
