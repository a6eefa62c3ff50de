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
  <artifactId>roy-reports</artifactId>
  <description>Tables and figures, rendered to HTML, LaTeX, CSV and SVG.</description>

  <dependencies>
    <dependency>
      <groupId>roy</groupId>
      <artifactId>roy-data</artifactId>
    </dependency>
    <dependency>
      <groupId>org.freemarker</groupId>
      <artifactId>freemarker</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.pdfbox</groupId>
      <artifactId>pdfbox</artifactId>
    </dependency>
  </dependencies>
</project>
