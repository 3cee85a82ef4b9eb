<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>flowproof</groupId>
    <artifactId>flowproof-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>flowproof-knowledge</artifactId>
  <description>Reads files into the knowledge base.</description>

  <dependencies>
    <dependency>
      <groupId>flowproof</groupId>
      <artifactId>flowproof-kb</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>flowproof</groupId>
      <artifactId>flowproof-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
