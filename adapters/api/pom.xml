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

  <artifactId>flowproof-api</artifactId>
  <description>flowproof as a library: a question and a typed answer for each job of the command line.</description>

  <dependencies>
    <dependency>
      <groupId>flowproof</groupId>
      <artifactId>flowproof-report</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>flowproof</groupId>
      <artifactId>flowproof-drools</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>flowproof</groupId>
      <artifactId>flowproof-souffle</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
