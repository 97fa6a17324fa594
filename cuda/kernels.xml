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
  <!-- In a quick build, as the launcher's is, an nvcc that does not work must not keep the CPU from being used. -->
  <condition property="mustSucceed" value="false" else="true">
    <isset property="quick"/>
  </condition>

  <target name="headers">
    <java sourcefile="src/build/java/org/niftrace/cuda/build/HeaderGenerator.java" classpath="${classpath}" fork="true"
          dir="${basedir}" resultproperty="status" outputproperty="messages">
      <jvmarg value="-XX:TieredStopAtLevel=1"/>
      <arg line="src/main/cuda target/generated-cuda"/>
    </java>
    <fail message="Cannot generate the CUDA headers: ${messages}">
      <condition>
        <isfailure code="${status}"/>
      </condition>
    </fail>
    <uptodate property="isCurrent" targetfile="${ptx}">
      <srcfiles dir="." includes="kernels.xml src/main/cuda/** target/generated-cuda/**"/>
    </uptodate>
  </target>

  <target name="compile" depends="headers" unless="isCurrent">
    <delete file="${ptx}"/>
    <mkdir dir="target/classes/org/niftrace/cuda"/>
    <echo unless:set="hasNvcc" message="nvcc is not on the PATH, so this build has no CUDA kernels."/>
    <exec if:set="hasNvcc" executable="nvcc" failonerror="${mustSucceed}" failifexecutionfails="${mustSucceed}">
      <arg line="--ptx --gpu-architecture=compute_75 --std=c++17 --Werror all-warnings"/>
      <arg line="--include-path src/main/cuda,target/generated-cuda src/main/cuda/Kernels.cu --output-file"/>
      <arg file="${ptx}"/>
    </exec>
  </target>
</project>
