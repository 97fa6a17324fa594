package org.niftrace.formats.internal.assimp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lwjgl.assimp.AIMaterial;
import org.lwjgl.assimp.AIMaterialProperty;
import org.lwjgl.assimp.Assimp;
import org.niftrace.formats.internal.text.Encodings;

/** An Assimp material's properties. Those of a texture are looked up by key and texture type. */
final class MaterialProperties {
    private final List<AIMaterialProperty> properties;

    MaterialProperties(AIMaterial material) {
        properties = Natives.list(material.mProperties(), AIMaterialProperty::create);
    }

    Optional<Float> number(String key) {
        return numbers(key, Assimp.aiTextureType_NONE, 1).map(numbers -> numbers.get(0));
    }

    Optional<List<Float>> color(String key) {
        return numbers(key, Assimp.aiTextureType_NONE, 3);
    }

    /** The first {@code count} numbers of a property that has as many. */
    Optional<List<Float>> numbers(String key, int textureType, int count) {
        return find(key, textureType)
                .filter(property -> property.mDataLength() >= count * Float.BYTES)
                .map(property -> IntStream.range(0, count)
                        .mapToObj(index -> property.mType() == Assimp.aiPTI_Float
                                ? property.mData().getFloat(index * Float.BYTES)
                                : (float) property.mData().getInt(index * Integer.BYTES))
                        .toList());
    }

    /** The file name of the first texture of a type. */
    Optional<String> texture(int type) {
        return text(Assimp._AI_MATKEY_TEXTURE_BASE, type).filter(name -> !name.isBlank());
    }

    String name() {
        return text(Assimp.AI_MATKEY_NAME, Assimp.aiTextureType_NONE).orElse("");
    }

    boolean has(String key) {
        return properties.stream()
                .anyMatch(property -> property.mKey().dataString().equals(key));
    }

    private Optional<String> text(String key, int textureType) {
        // A string is stored after its length, and before a zero.
        return find(key, textureType)
                .map(property ->
                        Encodings.decode(Natives.bytes(property.mData()), Integer.BYTES, property.mDataLength() - 1));
    }

    private Optional<AIMaterialProperty> find(String key, int textureType) {
        return properties.stream()
                .filter(property -> property.mSemantic() == textureType && property.mIndex() == 0)
                .filter(property -> property.mKey().dataString().equals(key))
                .findFirst();
    }
}
