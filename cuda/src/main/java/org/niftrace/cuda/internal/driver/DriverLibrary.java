package org.niftrace.cuda.internal.driver;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Platform;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.internal.io.NativeCalls;
import org.niftrace.core.internal.io.NativeLibraries;

/** The shared library of NVIDIA's driver. Looking for it does not load JCuda, which fails without it. */
public final class DriverLibrary {
    public static final String HOW_TO_GET = "install version 525 or later";

    private static @Nullable SharedLibrary loaded;

    private DriverLibrary() {}

    /** Once found, it stays loaded. */
    public static synchronized Optional<SharedLibrary> find() {
        if (loaded == null) {
            loaded = load(Platform.get() == Platform.WINDOWS ? "nvcuda.dll" : "libcuda.so.1")
                    .orElse(null);
        }
        return Optional.ofNullable(loaded);
    }

    /** Loads one of NVIDIA's libraries from where the system looks for them. */
    static Optional<SharedLibrary> load(String name) {
        NativeLibraries.prepare();
        try {
            return Optional.of(APIUtil.apiCreateLibrary(name));
        } catch (UnsatisfiedLinkError missing) {
            return Optional.empty();
        }
    }

    /** For the functions that JCuda limits to 2 GB. Returns the driver's result code. */
    static int call(String function, long... arguments) {
        return (int) NativeCalls.call(find().orElseThrow(), function, arguments);
    }
}
