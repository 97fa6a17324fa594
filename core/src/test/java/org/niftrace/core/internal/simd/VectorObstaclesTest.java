package org.niftrace.core.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorObstaclesTest {
    @ParameterizedTest
    @CsvSource({
        "UseCompiler, false, -Xint",
        "TieredStopAtLevel, 1, C2",
        "CompilationMode, quick-only, C2",
        "UseJVMCICompiler, true, JVMCI",
        "UseFMA, false, FMA"
    })
    void eachObstacleIsNamed(String flag, String value, String named) {
        Map<String, String> flags = Map.of("TieredCompilation", "true", flag, value);
        assertThat(VectorObstacles.among(name -> flags.getOrDefault(name, "")))
                .get()
                .asString()
                .contains(named);
    }

    @Test
    void anOrdinaryJvmHasNone() {
        assertThat(VectorObstacles.find()).isEmpty();
    }
}
