import { CORE_FACTORY } from '@killcord/shell';
import { type DynamicModule, Module } from '@nestjs/common';
import { supervisorCore } from './supervisor-core';

/** It reads `liveness` alone, which the shell follows for every service. */
@Module({})
export class SupervisorModule {
  static register(): DynamicModule {
    return { module: SupervisorModule, providers: [{ provide: CORE_FACTORY, useValue: supervisorCore() }] };
  }
}
