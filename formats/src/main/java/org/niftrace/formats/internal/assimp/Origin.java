package org.niftrace.formats.internal.assimp;

import java.nio.file.Path;
import java.util.Optional;
import org.lwjgl.assimp.AIMetaData;
import org.lwjgl.assimp.AIMetaDataEntry;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.AIString;
import org.lwjgl.assimp.Assimp;
import org.lwjgl.system.MemoryUtil;
import org.niftrace.core.internal.io.InputFiles;

/**
 * A file's format and exporter, which decide what some of its values mean.
 *
 * @param isFbx false for COLLADA
 * @param metresPerUnit what is left to scale by. Assimp scales COLLADA itself
 */
record Origin(boolean isFbx, boolean isBlender, double metresPerUnit) {
    private static final double METRES_PER_CENTIMETRE = 0.01;

    static Origin of(AIScene scene, Path file) {
        boolean isFbx = InputFiles.extension(file).equals("fbx");
        // The exporters of Blender 2.4 name themselves otherwise, and have other conventions.
        boolean isBlender = setting(scene, "SourceAsset_Generator", Assimp.AI_AISTRING)
                .map(value -> Natives.text(AIString.create(MemoryUtil.memAddress(value.mData(1)))))
                .filter(generator -> generator.matches("Blender [(\\d].*"))
                .isPresent();
        float centimetres = setting(scene, "UnitScaleFactor", Assimp.AI_FLOAT)
                .map(value -> value.mData(Float.BYTES).getFloat(0))
                .orElse(1f);
        return new Origin(isFbx, isBlender, isFbx ? METRES_PER_CENTIMETRE * centimetres : 1);
    }

    private static Optional<AIMetaDataEntry> setting(AIScene scene, String key, int type) {
        AIMetaData settings = scene.mMetaData();
        for (int index = 0; settings != null && index < settings.mNumProperties(); index++) {
            AIMetaDataEntry value = settings.mValues().get(index);
            if (settings.mKeys().get(index).dataString().equals(key) && value.mType() == type) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }
}
