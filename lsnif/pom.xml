<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.niftrace</groupId>
    <artifactId>niftrace-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>niftrace-lsnif</artifactId>
  <description>Neural geometry: voxels, DDA, the sparse hash grid, the network, training and the model file.</description>

  <properties>
    <internal>false</internal>
    <javac.mode>--add-modules=jdk.incubator.vector</javac.mode>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.niftrace</groupId>
      <artifactId>niftrace-bvh</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.niftrace</groupId>
      <artifactId>niftrace-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
