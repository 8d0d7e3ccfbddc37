// Two examples import this package, which is too large to install here. So the compiler checks only the rest of them.
declare module "@pulumi/azure-native/*";
