package org.niftrace.core.internal.io;

import java.io.File;
import org.lwjgl.Version;
import org.lwjgl.system.Configuration;

/** Tells LWJGL where to unpack its libraries. Left to itself, it falls back on the working folder. */
public final class NativeLibraries {
    public static final String FOLDER_PROPERTY = "org.lwjgl.system.SharedLibraryExtractPath";

    /** Room for all the unpacked libraries, with some to spare. */
    private static final long BYTES = 32 << 20;

    private NativeLibraries() {}

    /** Call before any use of LWJGL. Returns the folder; one that the application has set is kept. */
    public static synchronized String prepare() {
        String folder = Configuration.SHARED_LIBRARY_EXTRACT_PATH.get();
        if (folder == null) {
            String name = "lwjgl_" + System.getProperty("user.name", "").trim() + File.separator
                    + Version.getVersion().replace(' ', '-') + File.separator + System.getProperty("os.arch", "");
            folder = WorkFolders.scratch(
                            name, place -> WorkFolders.hasRoom(place, BYTES, true), "unpack the native libraries")
                    .toString();
            Configuration.SHARED_LIBRARY_EXTRACT_PATH.set(folder);
        }
        return folder;
    }
}
