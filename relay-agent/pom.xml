<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>batsnet</groupId>
    <artifactId>batsnet-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>batsnet-relay-agent</artifactId>
  <description>The recoding relay, which other programs can embed</description>

  <dependencies>
    <dependency>
      <groupId>batsnet</groupId>
      <artifactId>batsnet-transport</artifactId>
    </dependency>
    <dependency>
      <groupId>batsnet</groupId>
      <artifactId>batsnet-tunnel</artifactId>
    </dependency>
  </dependencies>
</project>
