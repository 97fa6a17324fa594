<?xml version="1.0" encoding="UTF-8"?>
<!-- Compiles the kernels to PTX, which the driver translates for its GPU. Without nvcc, the jar just lacks them. -->
<project name="kernels" default="compile" xmlns:if="ant:if" xmlns:unless="ant:unless">
  <property environment="env"/>
  <property name="ptx" location="target/classes/org/niftrace/cuda/kernels.ptx"/>

  <condition property="hasNvcc">
    <or>
      <available file="nvcc" filepath="${env.PATH}"/>
      <available file="nvcc.exe" filepath="${env.Path}"/>
    </or>
  </condition>
  <uptodate property="isCurrent" targetfile="${ptx}">
    <srcfiles dir="." includes="kernels.xml src/main/cuda/**"/>
  </uptodate>
  <!-- In a quick build, as the launcher's is, an nvcc that does not work must not keep the CPU from being used. -->
  <condition property="mustSucceed" value="false" else="true">
    <isset property="quick"/>
  </condition>

  <target name="compile" unless="isCurrent">
    <delete file="${ptx}"/>
    <mkdir dir="target/classes/org/niftrace/cuda"/>
    <echo unless:set="hasNvcc" message="nvcc is not on the PATH, so this build has no CUDA kernels."/>
    <exec if:set="hasNvcc" executable="nvcc" failonerror="${mustSucceed}" failifexecutionfails="${mustSucceed}">
      <arg line="--ptx --gpu-architecture=compute_75 --std=c++17 --Werror all-warnings"/>
      <arg line="--include-path src/main/cuda src/main/cuda/Kernels.cu --output-file"/>
      <arg file="${ptx}"/>
    </exec>
  </target>
</project>
