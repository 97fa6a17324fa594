package org.niftrace.cuda.internal.layout;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** A field's type in the generated C++ struct. Every {@link DeviceBuffer} needs one, and so does an unsigned integer. */
@Target(ElementType.RECORD_COMPONENT)
@Retention(RetentionPolicy.RUNTIME)
public @interface CppType {
    String value();
}
