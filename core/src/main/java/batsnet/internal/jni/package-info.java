/** Loads the C code in {@code src/main/c}. Everything that it offers has a twin in Java. */
package batsnet.internal.jni;
