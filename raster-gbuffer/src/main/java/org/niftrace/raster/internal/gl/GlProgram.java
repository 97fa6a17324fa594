package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_COMPILE_STATUS;
import static org.lwjgl.opengl.GL33C.GL_FALSE;
import static org.lwjgl.opengl.GL33C.GL_FRAGMENT_SHADER;
import static org.lwjgl.opengl.GL33C.GL_LINK_STATUS;
import static org.lwjgl.opengl.GL33C.GL_VERTEX_SHADER;
import static org.lwjgl.opengl.GL33C.glAttachShader;
import static org.lwjgl.opengl.GL33C.glCompileShader;
import static org.lwjgl.opengl.GL33C.glCreateProgram;
import static org.lwjgl.opengl.GL33C.glCreateShader;
import static org.lwjgl.opengl.GL33C.glGetProgramInfoLog;
import static org.lwjgl.opengl.GL33C.glGetProgrami;
import static org.lwjgl.opengl.GL33C.glGetShaderInfoLog;
import static org.lwjgl.opengl.GL33C.glGetShaderi;
import static org.lwjgl.opengl.GL33C.glGetUniformLocation;
import static org.lwjgl.opengl.GL33C.glLinkProgram;
import static org.lwjgl.opengl.GL33C.glShaderSource;
import static org.lwjgl.opengl.GL33C.glUniform1f;
import static org.lwjgl.opengl.GL33C.glUniform1i;
import static org.lwjgl.opengl.GL33C.glUniform2i;
import static org.lwjgl.opengl.GL33C.glUniform4i;
import static org.lwjgl.opengl.GL33C.glUseProgram;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;

/** A linked vertex and fragment shader. Setting a uniform that they lack does nothing. */
final class GlProgram {
    private final int program = glCreateProgram();

    /** Each source goes through {@code edit} before it is compiled. */
    GlProgram(String name, UnaryOperator<String> edit) {
        attach(GL_VERTEX_SHADER, name + ".vert", edit);
        attach(GL_FRAGMENT_SHADER, name + ".frag", edit);
        glLinkProgram(program);
        if (glGetProgrami(program, GL_LINK_STATUS) == GL_FALSE) {
            throw refused(glGetProgramInfoLog(program));
        }
        use();
        for (GlTable.Unit unit : GlTable.Unit.values()) {
            glUniform1i(location(unit.name().toLowerCase(Locale.ROOT)), unit.number());
        }
        glUniform1f(location("depthScale"), GlTarget.DEPTH_SCALE);
    }

    void use() {
        glUseProgram(program);
    }

    int location(String uniform) {
        return glGetUniformLocation(program, uniform);
    }

    void setTile(Region tile, SamplePass pass) {
        glUniform4i(location("tile"), tile.left(), tile.top(), tile.width(), tile.height());
        glUniform2i(location("samplesPerPixel"), pass.columns(), pass.rows());
        glUniform1i(location("firstSample"), pass.firstSample());
    }

    private void attach(int kind, String file, UnaryOperator<String> edit) {
        int shader = glCreateShader(kind);
        try (InputStream source = Objects.requireNonNull(GlProgram.class.getResourceAsStream(file), file)) {
            glShaderSource(shader, edit.apply(new String(source.readAllBytes(), StandardCharsets.UTF_8)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        glCompileShader(shader);
        if (glGetShaderi(shader, GL_COMPILE_STATUS) == GL_FALSE) {
            throw refused(glGetShaderInfoLog(shader));
        }
        glAttachShader(program, shader);
    }

    private static DeviceException refused(String log) {
        return new DeviceException(
                "the OpenGL driver refused a shader: " + log.lines().findFirst().orElse(""));
    }
}
