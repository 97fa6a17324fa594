<?xml version="1.0" encoding="UTF-8"?>
<!-- Generates the kernels' headers, and compiles the kernels. Without a working nvcc, the jar just lacks them. -->
<project name="kernels" default="compile">
  <!-- Machine code takes minutes, so it is made only for the archive and for the slow tests, which check it. -->
  <condition property="machineCode" value="true" else="false">
    <or>
      <isset property="slow"/>
      <and>
        <isset property="skipTests"/>
        <not>
          <isset property="quick"/>
        </not>
      </and>
    </or>
  </condition>
  <condition property="strict" value="true" else="false">
    <isset property="complete"/>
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
  </target>

  <target name="compile" depends="headers">
    <java sourcefile="src/build/java/org/niftrace/cuda/build/KernelCompiler.java" fork="true" failonerror="${strict}">
      <jvmarg value="-XX:TieredStopAtLevel=1"/>
      <arg file="${basedir}"/>
      <arg line="${machineCode} ${strict}"/>
    </java>
  </target>
</project>
