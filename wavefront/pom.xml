<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.niftrace</groupId>
    <artifactId>niftrace-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>niftrace-wavefront</artifactId>
  <description>The path tracer's queues and stages, and the CPU back end.</description>

  <properties>
    <javac.mode>--add-modules=jdk.incubator.vector</javac.mode>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.niftrace</groupId>
      <artifactId>niftrace-splats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.niftrace</groupId>
      <artifactId>niftrace-raster-gbuffer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.niftrace</groupId>
      <artifactId>niftrace-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
