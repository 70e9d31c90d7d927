<?xml version="1.0" encoding="UTF-8"?>
<!-- Packs the folder that the property archive.folder names. Its files keep their permissions, so the launcher stays executable. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>zip</format>
  </formats>
  <baseDirectory>perm2vec</baseDirectory>
  <fileSets>
    <fileSet>
      <directory>${archive.folder}</directory>
      <outputDirectory/>
    </fileSet>
  </fileSets>
</assembly>
