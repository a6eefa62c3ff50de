<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>roy</groupId>
    <artifactId>roy-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>roy-stages</artifactId>
  <description>The stage contract, cleaning, formulas, and the stages of each method.</description>

  <dependencies>
    <dependency>
      <groupId>roy</groupId>
      <artifactId>roy-data</artifactId>
    </dependency>
    <dependency>
      <groupId>roy</groupId>
      <artifactId>roy-econometrics</artifactId>
    </dependency>
    <dependency>
      <groupId>roy</groupId>
      <artifactId>roy-reports</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
