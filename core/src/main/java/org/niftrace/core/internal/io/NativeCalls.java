package org.niftrace.core.internal.io;

import java.nio.ByteBuffer;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.SharedLibrary;
import org.lwjgl.system.libffi.FFICIF;
import org.lwjgl.system.libffi.LibFFI;

/** Calls C functions of libraries that have no Java binding. */
public final class NativeCalls {
    private NativeCalls() {}

    /**
     * Every argument is an integer or a pointer, and is passed as a word. That suits narrower ones in registers, and on
     * x86-64 also those on the stack.
     */
    public static long call(SharedLibrary library, String function, long... arguments) {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer types = stack.mallocPointer(arguments.length);
            PointerBuffer values = stack.mallocPointer(arguments.length);
            for (int index = 0; index < arguments.length; index++) {
                types.put(index, LibFFI.ffi_type_pointer.address());
                values.put(index, stack.pointers(arguments[index]).address());
            }
            FFICIF signature = FFICIF.malloc(stack);
            if (LibFFI.ffi_prep_cif(signature, LibFFI.FFI_DEFAULT_ABI, LibFFI.ffi_type_pointer, types)
                    != LibFFI.FFI_OK) {
                throw new IllegalStateException("cannot call " + function);
            }
            ByteBuffer result = stack.calloc(Long.BYTES, Long.BYTES);
            LibFFI.ffi_call(signature, APIUtil.apiGetFunctionAddress(library, function), result, values);
            return result.getLong(0);
        }
    }
}
