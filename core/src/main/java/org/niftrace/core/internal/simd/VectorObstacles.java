package org.niftrace.core.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Finds why this JVM would run vector code many times slower than scalar code, or not at all. */
final class VectorObstacles {
    private VectorObstacles() {}

    /** In words that follow "because"; empty if there is none. */
    static Optional<String> find() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("Java was started without --add-modules jdk.incubator.vector");
        }
        if (System.getProperty("java.vm.name", "").contains("OpenJ9")) {
            return Optional.of("OpenJ9 does not compile vector code; use a JVM with HotSpot");
        }
        return ModuleLayer.boot().findModule("jdk.management").isPresent()
                ? among(HotSpotFlags::valueOf)
                : Optional.empty();
    }

    /** Takes the value of each HotSpot flag, which is empty for one that the JVM does not have. */
    static Optional<String> among(UnaryOperator<String> flags) {
        if (flags.apply("UseCompiler").equals("false")) {
            return Optional.of("Java runs without a compiler; leave out -Xint");
        }
        if (flags.apply("TieredCompilation").equals("true")
                && flags.apply("TieredStopAtLevel").matches("[0-3]")) {
            return Optional.of("Java runs without its C2 compiler; leave out -XX:TieredStopAtLevel");
        }
        if (flags.apply("CompilationMode").equals("quick-only")
                || flags.apply("NeverActAsServerClassMachine").equals("true")) {
            return Optional.of("Java runs without its C2 compiler");
        }
        if (flags.apply("UseJVMCICompiler").equals("true")) {
            return Optional.of("Java compiles with JVMCI; pass -XX:-UseJVMCICompiler");
        }
        return flags.apply("UseFMA").equals("false") ? Optional.of("Java finds no FMA instructions") : Optional.empty();
    }

    /** A class of its own, because loading it needs a module that a trimmed Java may lack. */
    private static final class HotSpotFlags {
        static String valueOf(String flag) {
            try {
                return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                        .getVMOption(flag)
                        .getValue();
            } catch (IllegalArgumentException unknown) {
                return "";
            }
        }
    }
}
